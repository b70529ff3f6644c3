// Judging a picture by a sample of its pixels.

/** Every fourth pixel of every fourth row is looked at. */
const STRIDE = 4;

/** `colourAt` gives the red, green and blue at a column and a row. `across` is a share of the width. */
export function sample(width, height, colourAt) {
  const pixels = [];
  for (let y = 0; y < height; y += STRIDE) {
    for (let x = 0; x < width; x += STRIDE) {
      const [red, green, blue] = colourAt(x, y);
      pixels.push({ red, green, blue, across: x / width });
    }
  }
  return pixels;
}

export const share = (pixels, test) => pixels.filter(test).length / pixels.length;
export const changedShare = (now, earlier) =>
  share(now, (pixel, index) => Math.abs(pixel.green - earlier[index].green) > 40);

export const isGreen = ({ red, green, blue }) => green > red && green > blue + 12;
export const isDarkGreen = (pixel) => isGreen(pixel) && pixel.green < 85;
export const isPanel = ({ red, green, blue }) => red === 0x1d && green === 0x20 && blue === 0x23;
export const isRed = ({ red, green, blue }) => red > green + 40 && red > blue + 40;
export const isWhite = ({ red, green, blue }) => Math.min(red, green, blue) > 235;
