/**
 * Finds the `<script>` elements in a component. An HTML tokenizer cannot: it takes `{a <b}` for a tag, and the
 * `<script>` in `{'<script>'}` or in Vue's `<docs>` for an element.
 */

import type { Span } from '../../text/splices.ts';

export type Framework = 'vue' | 'svelte' | 'astro';

export interface Attribute extends Span {
  /** The text of the span, which lies between the quotes. */
  value: string;
}

/** The span is its content. */
export interface ScriptElement extends Span {
  attributes: Map<string, Attribute>;
  /** The elements around it, outermost first. A Svelte block such as `{#if}` counts as `#`. */
  parents: string[];
}

export class MarkupError extends Error {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const TAG = /<(\/?)([a-z][^\s/>]*|(?=>))/iy;
const ATTRIBUTE = /[^\s/>][^\s/>={]*/y;
const EQUALS = /\s*=\s*/y;
const SPACE = /(?:\s|\/(?![>/*]))*/y;
const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//y;
const STRING = /'(?:[^'\\\n]|\\[\s\S])*'|"(?:[^"\\\n]|\\[\s\S])*"/y;
const PATTERN = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const WORD = /[\w$]+/y;
/** The last token before an operand, where `/` opens a pattern and `<` a tag. */
const BEFORE_OPERAND = /^([(,=:[!&|?{;>+*%~^-]|return|typeof|case|void|in|of|await|yield|)$/;

export class Markup {
  readonly scripts: ScriptElement[] = [];
  /** The code between braces. */
  readonly expressions: Span[] = [];
  private readonly text: string;
  private readonly framework: Framework;
  private readonly open: string[] = [];
  /** How many elements are open outside the one that turns expressions off, while it is open. */
  private plainFrom = Infinity;
  private at = 0;

  constructor(text: string, framework: Framework) {
    this.text = text;
    this.framework = framework;
  }

  /** Astro's code between two `---`. It must be asked for before the markup is read. */
  readFrontMatter(): Span | undefined {
    if (!this.take(/(?:\s|<!--[\s\S]*?-->)*---/y)) return undefined;
    const start = this.at;
    this.skipCode('---');
    return { start, end: this.at - '---'.length };
  }

  /** Reads to the end or, given `outside`, until only that many elements are open again. */
  read(outside = -1): void {
    const { text, open } = this;
    do {
      this.take(/[^<{]*/y);
      if (text[this.at] === '{') this.readBrace();
      else if (text.startsWith('<!--', this.at)) this.skipPast(/-->/g, 'A comment');
      else if (!this.readTag()) this.at++;
    } while (this.at < text.length && open.length > outside);
    if (this.framework === 'vue' && open.length > 0) throw new MarkupError(`<${open[0]}> is not closed`, text.length);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  /** Returns where the match starts. */
  private skipPast(end: RegExp, what: string): number {
    const match = this.take(end);
    if (!match) throw new MarkupError(`${what} is not closed`, this.at);
    return match.index;
  }

  private readBrace(): void {
    const start = ++this.at;
    if (this.open.length > this.plainFrom) return;
    if (this.framework === 'vue') {
      if (this.open.length > 0) this.take(/\{[\s\S]*?\}\}/y);
      return;
    }
    const block = this.framework === 'svelte' ? this.take(/\s*([#/])(?=[a-z]+[\s}])/y)?.[1] : undefined;
    if (block === '#') this.open.push(block);
    else if (block) this.close('#');
    this.skipCode('}');
    this.expressions.push({ start, end: this.at - 1 });
  }

  /** An end tag also closes what was left open inside, as `</ul>` does `<li>`. */
  private close(name: string): void {
    const index = this.open.lastIndexOf(name);
    if (index >= 0) this.open.length = index;
    if (this.open.length <= this.plainFrom) this.plainFrom = Infinity;
  }

  private readTag(): boolean {
    const start = this.at;
    const [, slash, name] = this.take(TAG) ?? [];
    if (name === undefined) return false;
    if (name === '' && this.framework !== 'astro') return true;
    if (slash) {
      this.skipPast(/>/g, `</${name}`);
      this.close(name);
      return true;
    }
    const attributes = this.readAttributes(name, start);
    const isEmpty = this.text[this.at] === '/';
    this.at += isEmpty ? 2 : 1;

    if (isEmpty || this.isRaw(name, attributes)) {
      const content = this.at;
      const endTag = new RegExp(`</${name.replace(/[^\w-]/g, '\\$&')}\\s*>`, this.framework === 'svelte' ? 'g' : 'gi');
      const end = isEmpty ? content : this.skipPast(endTag, `<${name}>`);
      if (name === 'script') this.scripts.push({ start: content, end, attributes, parents: [...this.open] });
    } else if (!VOID.test(name)) {
      if (this.framework === 'vue' && attributes.has('v-pre'))
        this.plainFrom = Math.min(this.plainFrom, this.open.length);
      this.open.push(name);
    }
    return true;
  }

  /** Whether an element's content is text, whatever tags it seems to hold. */
  private isRaw(name: string, attributes: Map<string, Attribute>): boolean {
    if (this.framework === 'vue' && this.open.length === 0)
      return name !== 'template' || (attributes.get('lang')?.value || 'html') !== 'html';
    return /^(script|style|textarea)$/.test(name) || (this.framework === 'astro' && attributes.has('is:raw'));
  }

  /** Stops at the tag's `>` or `/>`. */
  private readAttributes(tag: string, tagStart: number): Map<string, Attribute> {
    const { text } = this;
    const attributes = new Map<string, Attribute>();
    // Svelte takes the attributes of its own scripts as they are, such as `generics="T extends { a: 1 }"`.
    const hasCode =
      this.framework === 'astro' || (this.framework === 'svelte' && (tag !== 'script' || this.open.length > 0));
    for (this.take(SPACE); text[this.at] !== '>' && !text.startsWith('/>', this.at); this.take(SPACE)) {
      if (this.at >= text.length) throw new MarkupError(`<${tag} is not closed`, tagStart);
      if (text[this.at] === '/') {
        if (!hasCode || !this.take(COMMENT)) this.at++;
        continue;
      }
      const name = hasCode && text[this.at] === '{' ? '{' : (this.take(ATTRIBUTE)?.[0] ?? '');
      const span = name === '{' || this.take(EQUALS) ? this.readValue(hasCode) : { start: this.at, end: this.at };
      attributes.set(name, { ...span, value: text.slice(span.start, span.end) });
    }
    return attributes;
  }

  private readValue(hasCode: boolean): Span {
    const { text } = this;
    const quote = this.take(this.framework === 'astro' ? /['"`]/y : /['"]/y)?.[0];
    const start = this.at;
    // To Astro, a brace in quotes is text.
    const isCode = hasCode && (!quote || this.framework === 'svelte');
    const end = quote ? new RegExp(quote, 'y') : hasCode ? /(?=[\s>]|\/>)/y : /(?=[\s>])/y;
    while (!this.take(end)) {
      if (this.at >= text.length) throw new MarkupError('An attribute is not closed', start);
      if (isCode && text[this.at] === '{') this.readBrace();
      else if (quote === '`' && this.take(/\$\{/y)) this.skipCode('}');
      else this.at++;
    }
    return { start, end: this.at - (quote ? 1 : 0) };
  }

  /** Moves past the first `closer` that is not inside a string, a comment, a pattern or a nested pair of braces. */
  private skipCode(closer: '}' | '---'): void {
    const { text } = this;
    const start = this.at;
    const hasTags = this.framework === 'astro' && closer === '}';
    let last = '';
    for (this.take(/\s*/y); !text.startsWith(closer, this.at); this.take(/\s*/y)) {
      const next = text[this.at];
      if (next === undefined)
        throw new MarkupError(`${closer === '}' ? 'An expression' : 'The front matter'} is not closed`, start);
      if (this.take(COMMENT)) continue;
      const isOperand = (next === '/' || next === '<') && BEFORE_OPERAND.test(last);
      if (hasTags && isOperand && /^<([a-z>]|!--)/i.test(text.slice(this.at, this.at + 4))) {
        this.read(this.open.length);
        // Astro needs no fragment around siblings.
        last = '>';
      } else if (this.take(STRING) || (isOperand && this.take(PATTERN))) last = 'literal';
      else {
        const token = this.take(WORD)?.[0] ?? text[this.at++] ?? '';
        if (token === '`') this.skipTemplate();
        else if (token === '{' && closer === '}') this.skipCode('}');
        // In `a! / b`, the mark ends an operand.
        last = token === '{' && closer === '}' ? '}' : token === '!' && !BEFORE_OPERAND.test(last) ? last : token;
      }
    }
    this.at += closer.length;
  }

  private skipTemplate(): void {
    for (;;) {
      const stop = this.text[this.skipPast(/\\[\s\S]|`|\$\{/g, 'A template')];
      if (stop === '`') return;
      if (stop === '$') this.skipCode('}');
    }
  }
}
