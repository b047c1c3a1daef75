// Charts are saved in the project, so their numbers are kept short.

export const rounded = (value: number) => Number(value.toPrecision(6));

export const tonnes = (kg: number) => rounded(kg / 1000);
