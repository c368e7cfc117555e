import type { i18n } from 'i18next';
import type { Content, Tag } from '../../../domain/static-html/html.ts';
import type { Target } from './links.ts';

export interface Source {
  title: string;
  url: string | null;
  tiddler: string | null;
}

export interface Article {
  title: string;
  slug: string;
  caption: string | null;
  /** The caption, or else the title. */
  name: string;
  description: string;
  status: string | null;
  tags: string[];
  created: Date | undefined;
  modified: Date | undefined;
  content: Content[];
  targets: Map<Tag, Target>;
  sources: Source[];
  backlinks: Article[];
}

export interface Site {
  title: string;
  subtitle: string;
  /** The wiki's language, as a BCP 47 tag. */
  language: string;
  t: i18n['t'];
  baseUrl: string | undefined;
  hasInteractive: boolean;
  /** In the order of the filter. */
  articles: Article[];
  slugs: Map<string, string>;
  tagSlugs: Map<string, string>;
}

/** A site's files by their paths. An attachment is not read until it is written. */
export type SiteFiles = Map<string, string | Buffer | { copyOf: string }>;
