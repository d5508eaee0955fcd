/** A text cannot be converted. `offset` is where the cause is. */
export class ConvertError extends Error {
  override readonly name = 'ConvertError';

  constructor(
    message: string,
    readonly offset = 0,
  ) {
    super(message);
  }
}

/** The rows of a CSV file do not fit its delimiter or its row of headings. */
export class CsvLayoutError extends ConvertError {}
