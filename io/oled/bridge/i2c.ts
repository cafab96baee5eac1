/** One device on a Linux I²C bus. */
import { open } from "node:fs/promises";
import { InputError } from "../../../engine/errors/input_error.ts";

/** The request that names the device that writes go to, from linux/i2c-dev.h. */
export const I2C_SLAVE = 0x0703n;

export interface I2cDevice {
  /** One transfer, from start to stop. Rejects if the device does not acknowledge it. */
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such bus; switch I²C on, and load the i2c-dev module",
  EACCES: "permission denied; add this user to the i2c group",
};

function address(descriptor: number, device: number): boolean {
  const libc = Deno.dlopen("libc.so.6", { ioctl: { parameters: ["i32", "usize", "usize"], result: "i32" } });
  try {
    return libc.symbols.ioctl(descriptor, I2C_SLAVE, BigInt(device)) === 0;
  } finally {
    libc.close();
  }
}

export async function openI2c(path: string, device: number): Promise<I2cDevice> {
  if (Deno.build.os !== "linux") throw new InputError("--i2c needs Linux; leave it out to draw in the terminal");
  const bus = await open(path, "r+").catch((error) => {
    throw new InputError(`cannot open ${path}: ${CAUSES[error.code] ?? error.message}`);
  });
  if (!address(bus.fd, device)) {
    await bus.close();
    throw new InputError(
      `cannot use ${path}: it is not an I²C bus such as /dev/i2c-1, or a kernel driver holds the display's address`,
    );
  }
  return { write: async (bytes) => void await bus.write(bytes), close: () => bus.close() };
}
