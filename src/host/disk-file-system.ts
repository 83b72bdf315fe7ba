import { ArchiveFileSystem } from "./archive-file-system.js";
import { openDiskFiles } from "./observed-files.js";

/** The real files. What it has once seen of a folder stays so: make a new one after writing. */
export class DiskFileSystem extends ArchiveFileSystem {
  constructor() {
    super(openDiskFiles());
  }
}
