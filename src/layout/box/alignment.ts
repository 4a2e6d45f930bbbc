// Where spare room goes (CSS Box Alignment 3). Offsets are from the start: the top, or the side where lines start.

/** `isReversed` says that flex items run from the end. */
export function alignedAt(align: string, free: number, isReversed = false, isRightToLeft = false): number {
  if (free < 0 && align.startsWith("safe ")) return 0;
  switch (align.slice(align.lastIndexOf(" ") + 1)) {
    case "center":
      return free / 2;
    case "space-around":
    case "space-evenly":
      return Math.max(0, free / 2);
    case "start":
    case "self-start":
      return 0;
    case "end":
    case "self-end":
      return free;
    case "left":
      return isRightToLeft ? free : 0;
    case "right":
      return isRightToLeft ? 0 : free;
    case "flex-end":
      return isReversed ? 0 : free;
    default:
      return isReversed !== (align === "last baseline") ? free : 0;
  }
}

/** The room before the first of `count` things, and what is added between each two. */
export function distributed(
  align: string,
  free: number,
  count: number,
  isReversed = false,
  isRightToLeft = false,
): { lead: number; between: number } {
  if (free > 0 && count > 1 && align.startsWith("space-")) {
    const between = free / (count + (align === "space-between" ? -1 : align === "space-around" ? 0 : 1));
    return { lead: (free - between * (count - 1)) / 2, between };
  }
  return { lead: alignedAt(align, free, isReversed, isRightToLeft), between: 0 };
}

/** An item's alignment, where `items` is that of its container. */
export function selfAlignment(self: string, items: string): string {
  return self === "auto" ? items : self;
}

export function isStretch(align: string): boolean {
  return align === "normal" || align === "stretch";
}
