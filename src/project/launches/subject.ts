import type { Launch } from "../../simulator/launch.js";
import type { EntryPoint } from "../manifest/manifest.js";

/** A launch as the project would have it: in a folder of its own, with its source roots on PYTHONPATH. */
export interface ProjectLaunch extends Launch {
  /** What was added to PYTHONPATH. */
  readonly roots: readonly string[];
  /** For a collection plan: the paths to hand to pytest, and an import that comes close where pytest is absent. */
  readonly pytest?: { readonly paths: readonly string[]; readonly withoutPytest?: ProjectLaunch };
}

/** One thing to check, and the launches that it may be meant for. */
export interface Subject {
  /**
   * `helper`: a file beside tests that pytest does not collect, so that perhaps nothing runs it.
   * `suite`: several test files, which may work one by one and still clash.
   */
  readonly kind: "module" | "script" | "test" | "helper" | "suite" | "entry-point" | "configured";
  /** The source file; for an entry point or a configured launch, the file that declares it. */
  readonly file: string;
  readonly entryPoint?: EntryPoint;
  readonly launch: ProjectLaunch;
  /** What else the file is plainly meant for. If one of these works, the file is fine. */
  otherUses?(): ProjectLaunch[];
  /** The same use under another guess at sys.path. These can only excuse a module that was not found. */
  otherLayouts?(): ProjectLaunch[];
}
