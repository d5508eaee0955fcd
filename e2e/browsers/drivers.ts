/** Starts WebKit and Firefox under WebDriver, each with a new profile. */
import { Builder, Capabilities, WebDriver } from 'selenium-webdriver';
import firefox from 'selenium-webdriver/firefox.js';
import http from 'selenium-webdriver/http/index.js';
import remote from 'selenium-webdriver/remote/index.js';
import { onPath } from '../../scripts/programs.js';

/** These keep Firefox itself off the network. The page's address needs no name looked up. */
const QUIET_FIREFOX = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'app.update.disabledForTesting': true,
  'app.normandy.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
};

function startFirefox(): Promise<WebDriver> {
  const options = new firefox.Options().setBinary(process.env.FIREFOX_PATH).addArguments('--headless');
  for (const [name, value] of Object.entries(QUIET_FIREFOX)) options.setPreference(name, value);
  // With both paths given, Selenium does not go looking for downloads.
  const service = new firefox.ServiceBuilder(onPath(['geckodriver']));
  return new Builder().forBrowser('firefox').setFirefoxOptions(options).setFirefoxService(service).build();
}

/** WebKit's MiniBrowser has no updates or telemetry to switch off. */
async function startWebKit(): Promise<WebDriver> {
  const service = new remote.DriverService.Builder(onPath(['WebKitWebDriver'])).setLoopback(true).build();
  const executor = new http.Executor(new http.HttpClient(await service.start()));
  return WebDriver.createSession(executor, new Capabilities(), () => service.kill());
}

export const START_BROWSER = { webkit: startWebKit, firefox: startFirefox };
