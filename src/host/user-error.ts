/** Something that stops pyimport from doing its job and that the user can mend: printed without a stack, exit code 2. */
export class UserError extends Error {}
