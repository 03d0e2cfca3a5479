// `import.meta.url` for the CommonJS build. tsup's own shim misreads a path with `#` or `%`.
export const importMetaUrl = /* @__PURE__ */ (() =>
  require('node:url').pathToFileURL(__filename).href)();
