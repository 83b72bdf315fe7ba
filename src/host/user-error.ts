/** Something that stops pyimport from doing its job and that the user can mend: printed without a stack, exit code 2. */
export class UserError extends Error {
  /** Each of `details` becomes an indented line of the message. */
  constructor(headline: string, details: readonly string[] = []) {
    super([headline, ...details].join("\n  "));
  }
}
