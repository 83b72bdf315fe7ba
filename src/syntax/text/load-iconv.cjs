// CommonJS, because only `require` loads a module both on demand and synchronously, bundled or not.
// eslint-disable-next-line @typescript-eslint/no-require-imports
module.exports = () => require("iconv-lite");
