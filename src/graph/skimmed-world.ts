import { type SourceRead, Sources, type Verdict } from "../simulator/sources.js";
import { World } from "../simulator/world.js";
import type { ParsedModule } from "../syntax/ast.js";

/** A world that takes function bodies to compile. Reading them all is much of a replay, and no cycle depends on it. */
export function skimmed(world: World): World {
  return new World(world, new SkimmedSources(world), world.finder);
}

class SkimmedSources extends Sources {
  constructor(private readonly world: World) {
    super(world.fs, world.interpreter);
  }

  override read(file: string): SourceRead {
    return this.world.sources.read(file);
  }

  override judge(file: string, parsed: ParsedModule): Verdict {
    return this.world.sources.judge(file, parsed, "skim");
  }
}
