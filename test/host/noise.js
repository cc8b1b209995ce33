// What a VS Code server from npm complains of by itself: native modules left unbuilt, no network, a closing page.
const noise = [
  /spdlog|watchdog|vsda|ripgrep/,
  /Service ?Worker|A bad HTTP response code \(404\) was received when fetching the script/,
  /authentication provider 'github'|\/update\/check/,
  /Long running operations during shutdown|IndexedDB database '.*' is closed/,
  /Unable to write file .*CachedConfigurations/,
  /An unknown error occurred\. Please consult the log/,
  // A full browser asks for the tab's icon, which only code-server's own front end serves, and we do not start that.
  /status of 404 .*\(http:\/\/localhost:\d+\/_static\/src\/browser\/media\/(?:favicon|pwa-icon)[\w.-]*\)$/,
];

const isNoise = (text) => noise.some((pattern) => pattern.test(text));

module.exports = { isNoise };
