declare function loadIconv(): typeof import("iconv-lite");
export = loadIconv;
