import { join } from 'node:path';
import t from 'tap';
import { startBrowser } from '../support/browser.js';
import { projectRoot, startServeCommand } from '../support/processes.js';

t.test('hostile documents run no script', async (t) => {
  const { url } = await startServeCommand(t, [join(projectRoot, 'test/site/hostile')]);
  // The pages' own policy is set aside, to show that they are safe without it.
  const page = await (await startBrowser(t, { bypassCSP: true })).newPage();
  let attacks = 0;
  await page.exposeFunction('attack', () => attacks++);
  // A link to a page is left alone; any other would run when clicked.
  const clickEverything = `
    addEventListener('click', (event) => event.target.protocol === 'http:' && event.preventDefault());
    for (const element of document.querySelectorAll('*')) {
      element.dispatchEvent(new MouseEvent('mouseover'));
      element.click?.();
    }
    new Promise((resolve) => setTimeout(resolve, 100))`;

  for (const kind of ['rss', 'atom', 'sitemap']) {
    for (const stylesheet of [kind, 'default']) {
      const response = await page.goto(`${url}/transform/${kind}.xml?xslURL=/stylesheets/${stylesheet}.xsl`);
      await page.evaluate(clickEverything);
      t.same([response.status(), attacks], [200, 0], `${kind}.xml with ${stylesheet}.xsl`);
    }
  }

  await page.setContent('<img src="x" onerror="attack()"><a href="javascript:void attack()">link</a>');
  await page.evaluate(clickEverything);
  t.equal(attacks, 2, 'a page that does run script is noticed');
});

t.test('the default view of posted XML folds, under its sandbox and on a phone', async (t) => {
  const { url } = await startServeCommand(t, [t.testdir()]);
  const page = await (await startBrowser(t, { viewport: { width: 360, height: 640 } })).newPage();
  await page.setContent(
    `<form method="post" action="${url}/transform"><input name="xml"><button>Go</button></form>`,
  );
  await page.fill(
    'input',
    `${'<level>'.repeat(60)}<word>${'long'.repeat(20)}</word>${'</level>'.repeat(60)}`,
  );
  const [response] = await Promise.all([page.waitForResponse(`${url}/transform`), page.click('button')]);
  t.equal(response.headers()['content-security-policy'], 'sandbox');

  const word = page.getByText('longlong');
  await word.waitFor();
  t.equal(await page.evaluate('document.documentElement.scrollWidth'), 360, 'nothing sticks out');
  await page.locator('summary').first().click();
  t.equal(await word.isVisible(), false);
});
