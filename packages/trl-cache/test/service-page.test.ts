import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { MARKUP, startService } from './example-service.js';

const executablePath = process.env
  .PATH!.split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);

if (!executablePath) {
  if (process.env.TRL_REQUIRE_BROWSER === '1')
    throw new Error('TRL_REQUIRE_BROWSER=1, but chromium is not on the PATH.');
  process.stderr.write("Skipping the tests of the example's page: chromium is not on the PATH.\n");
}

/** The browser talks to the service alone. */
const OFFLINE = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];

describe.skipIf(!executablePath)("the example's page", () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--no-first-run', ...OFFLINE] });
  });
  afterAll(() => browser?.close());

  const eventually = (read) => expect.poll(read, { timeout: 60_000 });

  async function open() {
    const service = await startService();
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.goto(service.url);
    const status = () => page.getByRole('status').textContent();
    await eventually(status).toBe('51 cities');
    return { service, page, status, names: () => page.locator('td:first-child').allTextContents() };
  }

  test('searches, narrows by a facet, sorts and widens again', async () => {
    const { page, status, names } = await open();
    await page.getByRole('searchbox').pressSequentially('paul');
    await eventually(status).toBe('3 cities for “paul”');
    await page.getByRole('button', { name: 'Brazil 2' }).click();
    await eventually(names).toEqual(['São Paulo', 'Paulo Afonso']);
    await page.getByLabel('Order').selectOption('north');
    await eventually(names).toEqual(['Paulo Afonso', 'São Paulo']);

    await page.getByRole('searchbox').fill('saint');
    await eventually(names).toEqual([]);
    await page.getByRole('button', { name: 'Brazil 0', pressed: true }).click();
    await eventually(names).toEqual(['Saint Paul']);
  });

  test('shows more until each city is there once', async () => {
    const { page, names } = await open();
    const more = page.getByRole('button', { name: 'Show more' });
    for (const count of [40, 51]) {
      await more.click();
      await eventually(async () => new Set(await names()).size).toBe(count);
    }
    expect(await names()).toHaveLength(51);
    expect(await more.isVisible()).toBe(false);
  });

  test('shows markup in a search and in a name as text', async () => {
    const { page, status, names } = await open();
    await page.getByRole('searchbox').fill(MARKUP);
    await eventually(status).toBe(`1 city for “${MARKUP}”`);
    expect(await names()).toEqual([MARKUP]);
    expect(await page.locator('img').count()).toBe(0);
  });

  test('says so when the service is gone', async () => {
    const { service, page, status } = await open();
    service.stop();
    await page.getByRole('searchbox').press('Enter');
    await eventually(status).toMatch(/^The search failed/);
  });
});
