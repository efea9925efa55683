import upng from '@pdf-lib/upng';

const UPNG = upng.default;
/** Enough for the flat colours of a screenshot and the edges of its text. */
const COLOURS = 48;

/** The picture with a palette, which takes a third of the room in the package. */
export function smallPng(bytes) {
  const image = UPNG.decode(bytes);
  return Buffer.from(UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, COLOURS));
}
