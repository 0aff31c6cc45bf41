const LOCAL_DATE = /^([+-]\d{4,9}|\d{4})(-\d\d(?:-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?)?)(\[u-ca=[\w-]+\])?$/;
const LOCAL_TIME = /^\d\d:\d\d(?::\d\d(?:\.\d+)?)?$/;
const YEAR_OFFSET = 2e9;

/** An instance whose text says all about it: within a family, labels are equal and ordered as their texts are. */
export class Label {
  readonly family: string;
  readonly text: string;

  constructor(family: string, text: string) {
    this.family = family;
    this.text = text;
    Object.freeze(this);
  }

  /** The label of an ISO 8601 date or time that has no zone. Years get one width, so that text order is time order. */
  static ofCalendar(family: string, iso: string): Label | undefined {
    const date = LOCAL_DATE.exec(iso);
    if (date) return new Label(family, `${Number(date[1]) + YEAR_OFFSET}${date[2]} ${date[3] ?? ''}`);
    return LOCAL_TIME.test(iso) ? new Label(family, iso) : undefined;
  }
}
