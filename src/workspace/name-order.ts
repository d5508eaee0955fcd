/** As people sort names: `a2` comes before `a10`. */
export const byName = new Intl.Collator('en', { numeric: true }).compare;
