// What each Picture holds. It stands apart so that brushes and the Painter need not import Picture, which imports them.
import { optionError } from "../base/check.ts";
import { StateError } from "../base/errors.ts";
import type { Rect } from "../base/geometry/rect.ts";
import type { Owned } from "../base/owned.ts";
import type { Recording } from "../record/recording.ts";
import type { PageLayout } from "../base/page/page-layout.ts";

/** A `Picture`, as the painter sees it. */
export interface PictureSource {
  /** The page that it is, if it is one. */
  readonly layout: PageLayout | undefined;
  /** The smallest rectangle around its ink, unless another was set. */
  readonly boundingRect: Rect;
}

export interface PictureContent {
  /** It is `undefined` while the picture is being painted. A job's page throws here once it is released. */
  readonly recording: Recording | undefined;
  /** Only one that was set, not one that was computed. */
  boundingRect?: Rect;
}

/** A WeakMap's values outlive their keys by a collection, which would be enough to make every page of a job old. */
const HOLDER = Symbol("content");

interface Holding {
  readonly [HOLDER]?: { content: PictureContent };
}

/** It is undefined for anything but a Picture. */
export function contentOfPicture(picture: unknown): PictureContent | undefined {
  return (picture as Holding | undefined)?.[HOLDER]?.content;
}

export function setContent(picture: object, content: PictureContent): void {
  const holder = (picture as Holding)[HOLDER];
  if (holder) holder.content = content;
  else Object.defineProperty(picture, HOLDER, { value: { content } });
}

/** That of a job's page. It is a class, since V8 puts each literal's getter among the old objects. */
export class OwnedContent implements PictureContent {
  readonly #page: Owned<Recording>;

  constructor(page: Owned<Recording>) {
    this.#page = page;
  }

  get recording(): Recording {
    return this.#page.value;
  }
}

export function recordingOf(picture: object): Recording {
  const content = contentOfPicture(picture);
  if (!content) throw optionError("picture", picture, "a Picture");
  const { recording } = content;
  if (recording) return recording;
  throw new StateError("already-active", "The picture is still being painted. Call await picture.end() first.");
}
