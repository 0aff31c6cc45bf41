const POLYNOMIAL = 0xedb88320;

/** What a byte does to the CRC, and from 256 on, what it does when one more byte follows. */
const TABLE = new Int32Array(512);
for (let i = 0; i < TABLE.length; i++) {
  let crc = i & 0xff;
  for (let bit = i < 256 ? 8 : 16; bit > 0; bit--) crc = crc & 1 ? (crc >>> 1) ^ POLYNOMIAL : crc >>> 1;
  TABLE[i] = crc;
}

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** The CRC-32 of text as UTF-16LE. No unit changes width there, so a change to any one of them always shows. */
export class Checksum {
  #crc = -1;

  add(text: string): this {
    let crc = this.#crc;
    for (let i = 0; i < text.length; i++) {
      crc ^= text.charCodeAt(i);
      crc = TABLE[256 + (crc & 0xff)] ^ TABLE[(crc >>> 8) & 0xff] ^ (crc >>> 16);
    }
    this.#crc = crc;
    return this;
  }

  /** Eight hexadecimal digits. */
  toString(): string {
    const crc = ~this.#crc;
    return HEX[crc >>> 24] + HEX[(crc >>> 16) & 0xff] + HEX[(crc >>> 8) & 0xff] + HEX[crc & 0xff];
  }
}
