import { Dependencies } from "../../project/dependencies.js";
import { Launches } from "../../project/launches/index.js";
import type { Invocation } from "../../project/launches/launcher.js";
import type { Subject } from "../../project/launches/subject.js";
import type { Project } from "../../project/project.js";
import type { Run } from "../../simulator/run.js";
import type { World } from "../../simulator/world.js";
import { diagnose } from "../diagnose.js";
import type { Diagnostic } from "../diagnostic.js";
import type { DiagnoseOptions } from "../inquiry.js";
import { displayPath } from "../wording.js";
import { Findings } from "./findings.js";
import { placeInProject } from "./placement.js";
import { Silencer } from "./silencer.js";

/** What the stages of one check share. */
export class Examination {
  readonly dependencies: Dependencies;
  readonly launches: Launches;
  /** Goes on past the dependencies that are absent. `project.world` is the environment as it is. */
  readonly world: World;
  readonly silencer: Silencer;
  readonly findings = new Findings((file) => this.show(file));

  constructor(
    readonly project: Project,
    readonly invocation: Invocation,
    readonly options: DiagnoseOptions,
  ) {
    this.dependencies = new Dependencies(project);
    this.launches = new Launches(project, this.dependencies, invocation);
    this.world = project.world.assuming(this.dependencies.isAssumedInstalled);
    this.silencer = new Silencer(project);
  }

  diagnose(run: Run, subject: Subject): Diagnostic[] {
    const options: DiagnoseOptions = {
      ...this.options,
      isOwnPackage: (name) => this.project.declaresPackage(name),
      // Where a project lists its dependencies, the cure is to list one more, whatever else this machine holds.
      otherEnvironments: () =>
        this.dependencies.declared().size > 0 ? [] : (this.options.otherEnvironments?.() ?? []),
    };
    return diagnose(this.world, run, options).map((one) => placeInProject(this.world, one, subject));
  }

  show(path: string): string {
    return displayPath(path, this.options.cwd, this.world.fs.paths);
  }
}
