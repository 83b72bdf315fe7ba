/** What is installed under one name is often imported under another. */
import { normalizeDistribution } from "../host/distributions.js";
import { COMPANIONS, DISTRIBUTIONS, OFTEN_BROUGHT } from "./known-distributions.js";

/** A plug-in such as pytest-django or flask-redis requires what it is named after. */
const PLUG_IN = /^(pytest|flask|django|fastapi|sphinx|mkdocs|langchain)-(.+)/;

/** Words that a distribution's name carries and its import name does not. */
const PREFIX = /^(python\d?-|py-?|django-|types-)/;
const SUFFIX = /(-python\d?|-?py\d?|-binary|-bin|-core|-cpu|-gpu|-sdk|-client|-api|-ng|-ce|-nightly|-?\d+)$/;

/** What to install for a dotted import name, where that is known and is not the name itself. */
export function distributionOf(importName: string): string | undefined {
  return knownSuppliers(importName)[0];
}

/** Whether installing `distribution` plausibly supplies the dotted `importName`, judging by names alone. */
export function provides(distribution: string, importName: string): boolean {
  const name = normalizeDistribution(distribution);
  if (knownSuppliers(importName).some((known) => squash(known) === squash(name))) return true;
  const wanted = squash(importName);
  const bare = name.replace(PREFIX, "");
  return [name, bare, name.replace(SUFFIX, ""), bare.replace(SUFFIX, "")].some((form) => squash(form) === wanted);
}

/** Whether it may supply the module under a name cut short, as PyDispatcher does `pydispatch`. One letter is a typo. */
export function resembles(distribution: string, importName: string): boolean {
  const [name, wanted] = [squash(distribution), squash(importName)];
  return (
    !distribution.includes("-") && wanted.length >= 5 && name.length > wanted.length + 1 && name.startsWith(wanted)
  );
}

/** Whether `importName` may be a namespace that `distribution` installs into, as `google` is for google-cloud-storage. */
export function sharesNamespace(distribution: string, importName: string): boolean {
  return normalizeDistribution(distribution).startsWith(`${normalizeDistribution(importName)}-`);
}

/** The given distributions and what they are known to bring along, normalised. */
export function withCompanions(distributions: Iterable<string>): Set<string> {
  const all = new Set([...distributions].map(normalizeDistribution));
  for (const name of all) {
    for (const companion of [...entryOf(COMPANIONS, name), ...(PLUG_IN.exec(name)?.slice(1) ?? [])]) all.add(companion);
  }
  return all;
}

export function isOftenBroughtAlong(importName: string): boolean {
  return OFTEN_BROUGHT.some((distribution) => provides(distribution, importName));
}

function knownSuppliers(importName: string): readonly string[] {
  const [top = "", second] = importName.split(".");
  return [...entryOf(DISTRIBUTIONS, `${top}.${second}`), ...entryOf(DISTRIBUTIONS, top)];
}

function entryOf(table: Readonly<Record<string, readonly string[]>>, key: string): readonly string[] {
  return (Object.hasOwn(table, key) && table[key]) || [];
}

function squash(name: string): string {
  return name.toLowerCase().replace(/[-_.]/g, "");
}
