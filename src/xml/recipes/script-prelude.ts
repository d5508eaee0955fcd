/**
 * What a script finds in its sandbox. It talks to `script.ts` in JSON, in batches, since each crossing is slow. An event
 * that is passed on unchanged goes back as its id alone. Nothing here recurses, since the sandbox's stack is small.
 */
export const PRELUDE = String.raw`(() => {
  'use strict';
  const { parse, stringify } = JSON;
  const registered = [];
  const stack = [];
  const received = new WeakMap();
  let handler = {};
  let isRunning = false;
  let out = [];
  let logs = [];
  let batch = 0;

  const show = (value) =>
    typeof value === 'string' || value instanceof Error || value instanceof Node ? String(value) : (stringify(value) ?? String(value));
  const log = (...values) => { if (logs.length < 10000) logs.push(values.map(show).join(' ').slice(0, 10000)); };

  function accept(event) {
    for (const attribute of event.attributes ?? []) Object.freeze(attribute);
    Object.freeze(event.attributes);
    received.set(event, batch);
    return Object.freeze(event);
  }

  function put(list, content) {
    for (const each of content.flat(Infinity)) {
      if (each instanceof Node) for (const event of eventsOf(each)) put(list, [event]);
      else if (typeof each !== 'object' && each !== undefined) list.push(make.text(each));
      else if (typeof each?.type !== 'string') throw new TypeError('Only events, nodes and strings can be emitted.');
      else list.push(received.get(each) === batch ? each.id : each);
    }
    return list;
  }

  const emit = (...content) => void put(out, content);

  const make = {
    start: (name, attributes = {}) => ({
      type: 'startElement',
      name,
      attributes: Object.entries(attributes).map(([name, value]) => ({ name, value: String(value) })),
    }),
    end: (name) => ({ type: 'endElement', name }),
    text: (text) => ({ type: 'text', text: String(text) }),
    comment: (text) => ({ type: 'comment', text: String(text) }),
    processingInstruction: (target, data = '') => ({ type: 'processingInstruction', target, data }),
    element: (name, attributes, ...content) => [make.start(name, attributes), ...content.flat(Infinity), make.end(name)],
  };

  const TYPES = { startElement: 'element', text: 'text', comment: 'comment', processingInstruction: 'processing-instruction' };

  /** Its own event, its children and, for an element, its end. Marks of CDATA and entities are hidden children. */
  class Node {
    constructor(event) { Object.assign(this, { event, parent: undefined, nodes: [] }); }
    get type() { return TYPES[this.event.type]; }
    get name() { return this.event.name ?? this.event.target ?? ''; }
    get localName() { return this.name.replace(/^.*:/, ''); }
    get uri() { return this.event.uri ?? ''; }
    get line() { return this.event.line; }
    get attributes() { return this.event.attributes ?? []; }
    get children() { return this.nodes.filter((node) => node.type); }
    get text() {
      if (this.type !== 'element') return this.event.text ?? this.event.data;
      return eventsOf(this).map((event) => (event.type === 'text' ? event.text : '')).join('');
    }
    attribute(name) { return this.attributes.find((each) => each.name === name)?.value; }
    elements(name) { return this.nodes.filter((node) => isNamed(node, name)); }
    all(name) { return descendantsOf(this).filter((node) => isNamed(node, name)); }
    first(name) { return this.all(name)[0]; }
    rename(name) { return change(this, { name }); }
    setText(text) {
      if (this.text === String(text) && this.elements().length === 0) return this;
      if (this.type === 'element') return this.replaceContent(String(text));
      return change(this, this.type === 'processing-instruction' ? { data: String(text) } : { text: String(text) });
    }
    setAttribute(name, value) {
      const old = this.attributes.find((each) => each.name === name);
      const added = { ...old, name, value: String(value) };
      return change(this, { attributes: old ? this.attributes.map((each) => (each === old ? added : each)) : [...this.attributes, added] });
    }
    removeAttribute(name) { return change(this, { attributes: this.attributes.filter((each) => each.name !== name) }); }
    append(...content) { return splice(this, Infinity, content); }
    prepend(...content) { return splice(this, 0, content); }
    replaceContent(...content) {
      for (const node of this.nodes.splice(0)) node.parent = undefined;
      return splice(this, 0, content);
    }
    replace(...content) {
      const { parent } = this;
      const mark = new Node({});
      parent.nodes[parent.nodes.indexOf(this)] = mark;
      this.parent = undefined;
      const added = adopt(parent, content);
      parent.nodes.splice(parent.nodes.indexOf(mark), 1, ...added);
      return this;
    }
    detach() { return this.parent ? this.replace() : this; }
    toString() { return this.type === 'element' ? '<' + this.name + '> ' + this.text.replace(/\s+/g, ' ').trim() : this.text; }
  }

  const isNamed = (node, name) =>
    node.type === 'element' && (name === undefined || [node.name, node.localName, '{' + node.uri + '}' + node.localName].includes(name));

  function change(node, fields) {
    node.event = { ...node.event, ...fields };
    return node;
  }

  function treeOf(content) {
    const top = new Node({});
    let open = top;
    for (const each of content.flat(Infinity)) {
      if (each?.type === 'endElement') [open.end, open] = [each, open.parent];
      else {
        if (each instanceof Node) each.detach();
        const node = each instanceof Node ? each : new Node(typeof each === 'object' ? each : make.text(each));
        node.parent = open;
        open.nodes.push(node);
        if (each?.type === 'startElement') open = node;
      }
    }
    return top;
  }

  function adopt(parent, content) {
    const { nodes } = treeOf(content);
    for (const node of nodes) {
      for (let above = parent; above; above = above.parent) if (above === node) throw new Error('A node cannot be put inside itself.');
      node.parent = parent;
    }
    return nodes;
  }

  function splice(parent, index, content) {
    const added = adopt(parent, content);
    parent.nodes.splice(index, 0, ...added);
    return parent;
  }

  function walk(root, enter, leave) {
    for (const trail = [[root, 0]]; trail.length > 0; ) {
      const place = trail.at(-1);
      if (place[1] === 0) enter(place[0]);
      const child = place[0].nodes[place[1]++];
      if (child) trail.push([child, 0]);
      else leave(trail.pop()[0]);
    }
  }

  function descendantsOf(root) {
    const found = [];
    walk(root, (node) => node === root || found.push(node), () => {});
    return found;
  }

  function eventsOf(root) {
    const events = [];
    walk(root, (node) => node.event.type && events.push(node.event), (node) => node.type === 'element' && events.push(node.end ?? make.end(node.name)));
    return events;
  }

  const rules = {};
  for (const on of ['onStart', 'onEnd', 'onText', 'onAttribute', 'onElement']) {
    rules[on] = (path, action) => {
      if (isRunning) throw new Error('Rules are added at the top of the script, before the run starts.');
      if (typeof path !== 'string' || (typeof action !== 'function' && !Array.isArray(action)))
        throw new TypeError('rules.' + on + ' takes a path, and a function or an array.');
      registered.push({ on, path, action });
      return rules;
    };
  }

  function atOnce(result) {
    if (result instanceof Promise) throw new TypeError('A callback cannot be async, since the stream does not wait for it');
  }

  function act(rule, value, event) {
    const { action } = registered[rule];
    if (Array.isArray(action)) action.push(value);
    else atOnce(action(value, { stack, event }));
  }

  function perform(order) {
    if (typeof order === 'number') return out.push(order);
    if (order.type) return atOnce(handler[order.type](accept(order)));
    if (!order.events) return act(order.rule, order.value ?? order.event, order.event);
    const top = treeOf(order.events.map(accept));
    act(order.rule, top.nodes[0], order.events[0]);
    return put([], [top]);
  }

  function reply(fields) {
    const text = stringify({ ...fields, out, logs });
    [out, logs] = [[], []];
    return text;
  }

  Object.assign(globalThis, {
    rules,
    make,
    emit,
    filter(methods) { handler = Object.assign(Object.create(methods), { emit }); },
    console: { log, info: log, warn: log, error: log, debug: log },
    xylemStart() {
      isRunning = true;
      const types = [];
      for (const type in handler) if (type !== 'emit' && typeof handler[type] === 'function') types.push(type);
      return reply({ rules: registered.map(({ on, path }) => ({ on, path })), types });
    },
    xylemPerform(json) {
      const orders = parse(json);
      let [at, last] = [0, undefined];
      batch++;
      try {
        for (; at < orders.length; at++) last = perform(orders[at]);
        return reply({ rewritten: orders.at(-1)?.events && last });
      } catch (error) {
        out = [];
        return reply({ failure: { at, message: String(error), stack: String(error?.stack) } });
      }
    },
  });
})();`;
