import { randomBytes } from 'node:crypto';
import { open, readlink, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';

/** Leaves room for the suffix of a temporary file within the 255 bytes of a name. */
const MAX_STEM_LENGTH = 60;

/** Gives a file new contents. Whenever this fails or the machine stops, the file holds all of the old or of the new. */
export async function replaceFile(path: string, chunks: Iterable<string>): Promise<void> {
  const target = await behindLinks(path);
  const old = await stat(target).catch(ifMissing);
  if (old && !old.isFile()) throw new Error(`Cannot save to ${path}: it is not a regular file.`);
  const name = `${basename(target).slice(0, MAX_STEM_LENGTH)}.${randomBytes(6).toString('hex')}.tmp`;
  const temporary = join(dirname(target), name);
  const file = await open(temporary, 'wx', old?.mode);
  try {
    try {
      // The umask has had its say in `open`. Some file systems have no permissions to set.
      if (old) await file.chmod(old.mode).catch(() => undefined);
      await writeFile(file, chunks);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  // Windows and some network file systems cannot sync a folder.
  await syncFolder(dirname(target)).catch(() => undefined);
}

/** The file that `path` leads to, which need not exist yet. Renaming onto a link would replace the link. */
async function behindLinks(path: string): Promise<string> {
  const existing = await realpath(path).catch(ifMissing);
  if (existing !== undefined) return existing;
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? path : behindLinks(resolve(await realpath(dirname(path)), link));
}

async function syncFolder(path: string): Promise<void> {
  const folder = await open(path);
  await folder.sync().finally(() => folder.close());
}

function ifMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
  return undefined;
}
