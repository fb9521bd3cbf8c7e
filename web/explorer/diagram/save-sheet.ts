import { nameType, textWidth } from './person-card';
import { ink } from './sheet';

const svgNamespace = 'http://www.w3.org/2000/svg';
const captionHeight = 28;

/** Browsers give up on larger images, and Safari is the first to. */
const largestImage = { side: 16_000, pixels: 16_000_000 };

function svgElement(name: string, attributes: Record<string, string | number>): Element {
  const element = document.createElementNS(svgNamespace, name);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, String(value));
  return element;
}

/** The drawing as a file that stands alone: on white, under its caption, and without links into the explorer. */
function standaloneSvg(sheet: SVGSVGElement, caption: string): { text: string; width: number; height: number } {
  const box = sheet.viewBox.baseVal;
  const [x, y] = [box.x, box.y - captionHeight];
  const width = Math.ceil(Math.max(box.width, textWidth(caption, nameType) + 32));
  const height = Math.ceil(box.height + captionHeight);
  const copy = sheet.cloneNode(true) as SVGSVGElement;
  copy.setAttribute('viewBox', `${x} ${y} ${width} ${height}`);
  copy.setAttribute('width', String(width));
  copy.setAttribute('height', String(height));
  for (const link of copy.querySelectorAll('a')) {
    const group = svgElement('g', {});
    group.append(...link.childNodes);
    link.replaceWith(group);
  }
  const heading = svgElement('text', { x: x + 16, y: y + 24, fill: ink.text, 'font-size': nameType.size });
  heading.textContent = caption;
  copy.prepend(svgElement('rect', { x, y, width, height, fill: '#ffffff' }), heading);
  // A name may hold control characters, which XML has no way to write.
  const text = new XMLSerializer()
    .serializeToString(copy)
    .replace(/[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, ' ');
  return { text, width, height };
}

async function pngOf({ text, width, height }: ReturnType<typeof standaloneSvg>): Promise<Blob> {
  const { side, pixels } = largestImage;
  const scale = Math.min(2, side / Math.max(width, height), Math.sqrt(pixels / (width * height)));
  if (scale < 0.6) throw new Error('This drawing is too large for a readable PNG. Save it as SVG, or draw less of it.');
  const image = new Image();
  // The page's content security policy allows images from data: URLs, but not from blobs.
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [Math.floor(width * scale), Math.floor(height * scale)];
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, 'image/png'));
  if (!png) throw new Error('The browser could not make the image. Save it as SVG instead.');
  return png;
}

export async function saveSheet(
  sheet: SVGSVGElement,
  format: 'svg' | 'png',
  title: string,
  caption: string,
): Promise<void> {
  const svg = standaloneSvg(sheet, caption);
  const file = format === 'png' ? await pngOf(svg) : new Blob([svg.text], { type: 'image/svg+xml' });
  const link = document.createElement('a');
  link.href = URL.createObjectURL(file);
  link.download = `${title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .slice(0, 80)}.${format}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
