/** The one way from a reference in a DTD, a schema, a stylesheet or a document to a file. It never fetches. */
import type { Finding } from '../xml/diagnostics/finding.ts';
import type { Resolve } from '../xml/dtd/external-files.ts';
import { listed, quoted } from '../xml/text/wording.ts';
import { baseName, escapePath, pathIn, uriOf } from './paths.ts';

export type TextOrBytes = string | Uint8Array;

/** A file that may not be read, or cannot be. The message is a clause, such as "it is not a file". */
export class UnreadableFile extends Error {}

export interface Files {
  /** Undefined if there is no such file. May throw an `UnreadableFile`. */
  read(path: string): TextOrBytes | undefined;
  /** The files that may stand in for a path that is not there, or for the path of an address on the web. */
  standIns(path: string, isRemote: boolean): readonly string[];
}

export interface Found {
  readonly path: string;
  readonly content: TextOrBytes;
}

export interface NotFound {
  readonly path?: undefined;
  readonly content?: undefined;
  readonly problem: 'missing' | 'remote' | 'tie' | 'unreadable';
  /** A clause that can follow "It was not read:". */
  readonly reason: string;
  /** The path at which a file would be found. */
  readonly wanted: string;
  /** For a tie: the files that fit equally well. */
  readonly candidates?: readonly string[];
}

const missing = (wanted: string): NotFound => ({ problem: 'missing', reason: 'there is no such file', wanted });

/** What the user could do about a file that was not read: add it, or choose one. Neither helps if it was refused. */
export const remedyFor = (answer: Found | NotFound): Pick<Finding, 'missingFile' | 'candidates'> =>
  answer.path !== undefined || answer.problem === 'unreadable'
    ? {}
    : { missingFile: answer.wanted, candidates: answer.candidates };

/** Files in memory. They may have been added without their folders, so any may stand in for another path. */
export function listedFiles(files: readonly { readonly name: string; readonly text: string }[]): Files {
  return {
    read: (path) => files.find(({ name }) => name === path)?.text,
    standIns: () => files.map(({ name }) => name),
  };
}

/** How many parts two paths share at their ends. */
function sharedTail(one: string, other: string): number {
  const [ours, theirs] = [one, other].map((path) => path.split('/').toReversed());
  const difference = ours.findIndex((part, index) => part !== theirs[index]);
  return difference < 0 ? ours.length : difference;
}

/** The paths with the longest tail in common, in either case. Among equals, the same case wins. */
function bestMatches(wanted: string, paths: readonly string[]): readonly string[] {
  const longest = (among: readonly string[], fold: (path: string) => string) => {
    const lengths = among.map((path) => sharedTail(fold(wanted), fold(path)));
    const most = lengths.reduce((a, b) => Math.max(a, b), 0);
    return among.filter((_, index) => most > 0 && lengths[index] === most);
  };
  const inEitherCase = longest(paths, (path) => path.toLowerCase());
  const inSameCase = longest(inEitherCase, (path) => path);
  return inSameCase.length > 0 ? inSameCase : inEitherCase;
}

/** `in/item.rng` and `out/item.rng` are two files. `item.rng` could be either of them. */
const areDistinct = (one: string, other: string): boolean =>
  sharedTail(one.toLowerCase(), other.toLowerCase()) < Math.min(one.split('/').length, other.split('/').length);

export class Resolver {
  private readonly contents = new Map<string, TextOrBytes>();
  /** The parser knows a file by the URI that it asked for, which is not the file's own if it stood in. */
  readonly answersByUri = new Map<string, Found | NotFound>();
  private readonly standInsGiven: [path: string, wanted: string][] = [];

  constructor(
    private readonly files: Files,
    /** The user's answers to ties: for a path that is wanted, the file to take. */
    private readonly choices: Readonly<Record<string, string>> = {},
    /** By a file's path, the local paths that have led to it. */
    private readonly claims = new Map<string, Set<string>>(),
  ) {}

  /** A file has stood in for one path, and turned out to be another's. A resolver that gets these `claims` knows better. */
  get hasMisjudged(): boolean {
    return this.standInsGiven.some(([path, wanted]) => this.isSpokenFor(path, wanted));
  }

  /** The files that have been read, in order. */
  get pathsRead(): string[] {
    return [...this.contents.keys()];
  }

  /** The file at exactly this path. */
  open(path: string): Found | NotFound {
    try {
      const content = this.contents.get(path) ?? this.files.read(path);
      if (content === undefined) return missing(path);
      this.contents.set(path, content);
      return { path, content };
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      return { problem: 'unreadable', reason: error.message, wanted: path };
    }
  }

  /** One file never stands in for two. The path that it matches better keeps it, and with equal matches neither does. */
  private isSpokenFor(path: string, wanted: string): boolean {
    const claims = this.claims.get(path) ?? new Set();
    this.claims.set(path, claims.add(wanted));
    return [...claims].some(
      (other) => areDistinct(other, wanted) && sharedTail(other, path) >= sharedTail(wanted, path),
    );
  }

  private standIn(path: string, isRemote: boolean, from: string): Found | NotFound {
    const wanted = isRemote ? baseName(path) : path;
    const matches = bestMatches(
      path,
      this.files.standIns(path, isRemote).filter((each) => each !== from),
    );
    const chosen = matches.length === 1 ? matches[0] : matches.find((each) => each === this.choices[wanted]);
    if (chosen !== undefined) {
      const isGuess = !isRemote && matches.length === 1;
      if (isGuess && this.isSpokenFor(chosen, path)) return missing(wanted);
      if (isGuess) this.standInsGiven.push([chosen, path]);
      return this.open(chosen);
    }
    if (matches.length > 1)
      return { problem: 'tie', reason: `it could be ${listed(matches.map(quoted))}`, wanted, candidates: matches };
    return isRemote ? { problem: 'remote', reason: 'nothing is fetched from the network', wanted } : missing(wanted);
  }

  /** `from` is the path of the file that asks. */
  find(reference: string, from = ''): Found | NotFound {
    const slashed = reference.replaceAll('\\', '/');
    // People write a name with `#`, `?` or `%` in it as it is, so that reading is tried second.
    const urls = [...new Set([slashed, escapePath(slashed)])]
      .filter((each) => URL.canParse(each, uriOf(from)))
      .map((each) => new URL(each, uriOf(from)));
    if (urls.length === 0) return missing(baseName(slashed));
    const isRemote = !urls[0].href.startsWith('file:///');
    for (const path of isRemote ? [] : urls.map(pathIn)) {
      const exact = this.open(path);
      if (exact.path !== undefined) this.isSpokenFor(path, path);
      if (exact.path !== undefined || exact.problem !== 'missing') return exact;
    }
    return this.standIn(pathIn(urls[0]), isRemote, from);
  }

  /** What the parser was given for a URI. */
  answerTo(uri: string): Found | NotFound {
    return this.answersByUri.get(uri) ?? this.find(uri);
  }

  /** The parser's `resolve`. A file that is merely absent gets no reason, unless `explainsAbsence` is set. */
  forParser({ explainsAbsence = false } = {}): Resolve {
    return (uri, _publicId, askedBy) => {
      const asker = this.answersByUri.get(askedBy!)?.path ?? (askedBy?.startsWith('file:') ? pathIn(askedBy) : '');
      // What a stand-in names lies beside it, and not beside the address that it stood in for.
      const folder = askedBy?.replace(/[^/]*$/, '');
      const found = this.find(asker && folder && uri.startsWith(folder) ? `./${uri.slice(folder.length)}` : uri, asker);
      this.answersByUri.set(uri, found);
      if (found.path === undefined && (explainsAbsence || found.problem === 'tie' || found.problem === 'unreadable'))
        throw new UnreadableFile(found.reason);
      return found.content;
    };
  }
}
