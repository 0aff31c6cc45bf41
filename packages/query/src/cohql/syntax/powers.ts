/** How tightly each level of operator binds. */
export const POWER = { or: 1, xor: 2, and: 3, not: 4, comparison: 5, sum: 6, product: 7, sign: 8 };
