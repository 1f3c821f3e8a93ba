// Boots the kernel in v86. This file and surroundings.ts reach into v86's internals, which is why
// its version is pinned. Nothing that the guest can see depends on real time or on chance.

import "./surroundings";
import {V86} from "v86";
import {FAULT_PORT, faultAsInQemu, type Processor} from "./access_order";
import {Clock, Pit} from "./clock";
import {answerCpuid, CPUID_PORT} from "./cpuid";
import {Failure, type Parts} from "./protocol";
import {callStack} from "./stack";
import {SwapDisk} from "./swap_disk";

const MIB = 2 ** 20;
const SERIAL_PORTS = [0x3f8, 0x2f8, 0x3e8, 0x2e8];
const LINE_CONTROL = 3, SHOW_DIVISOR = 0x80, LINE_STATUS = 5, ALL_SENT = 0x60;
const EXIT_PORT = 0xf4, PIT_CHANNEL = 0x40, PIT_CONTROL = 0x43, PIT_IRQ = 0;
const CAPABILITIES_HIGH_BYTE = 99, CAN_DO_DMA = 1; // in the answer to IDENTIFY
const NS_A_MS = 1e6, BUSY_MS = 20;
const EAX = 0, JIT_DISABLED = 0, JIT_TABLE_START = 1024;

const USUAL_MEMORY = 128, USUAL_SWAP = 256; // MiB: what most runs ask for

interface Cpu extends Processor {
  mem8: Uint8Array;
  segment_offsets: Int32Array;
  instruction_counter: Uint32Array;
  wasm_memory: WebAssembly.Memory;
  wm: {wasm_table: WebAssembly.Table};
  jit_imports: WebAssembly.ModuleImports;
  io: {
    port_read32(port: number): number;
    register_read(port: number, device: object, read: () => number): void;
    register_write(port: number, device: object, write: (byte: number) => void): void;
  };
  devices: {
    ide: {primary: {master: {data: Uint8Array; create_identify_packet: () => void}}};
    rtc: {rtc_time: number};
  };
  /** Runs for a millisecond of the PC's time, and returns for how long it would then sleep. */
  main_loop(): number;
  load_multiboot_option_rom(kernel: ArrayBuffer, initrd: ArrayBuffer, line: string): void;
  set_jit_config(setting: number, value: number): void;
  device_lower_irq(line: number): void;
  device_raise_irq(line: number): void;
  codegen_finalize_finished(index: number, address: number, flags: number): void;
  reboot_internal(): void;
}

export interface Machine {
  words: string[];
  archive: Uint8Array<ArrayBuffer>;
  memory: number; // MiB
  swap: number;
  /** It will be over before translating its code to WebAssembly could pay. */
  isBrief: boolean;
}

/** Unlike setTimeout(0), this returns to the event loop with no delay. */
function pause(channel: MessageChannel): Promise<unknown> {
  return new Promise((resume) => {
    channel.port1.onmessage = resume;
    channel.port2.postMessage(null);
  });
}

export class Pc {
  private static spare?: Promise<Pc>;
  private isOn = true;

  private readonly clock = new Clock(() => this.instructions());
  private readonly pit = new Pit(this.clock, () => {
    this.cpu.device_lower_irq(PIT_IRQ);
    this.cpu.device_raise_irq(PIT_IRQ);
  });
  private counter: Uint32Array = new Uint32Array();
  private afterSlice?: () => void;

  private constructor(private readonly cpu: Cpu) {}

  /** Building a PC takes as long as a short run, so a worker that is idle builds the usual one. */
  static buildAhead(code: WebAssembly.Module): void {
    Pc.spare = Pc.build(code, USUAL_MEMORY, USUAL_SWAP);
  }

  static async assemble(parts: Parts, machine: Machine): Promise<Pc> {
    const {words, archive, memory, swap, isBrief} = machine;
    const spare = memory === USUAL_MEMORY && swap === USUAL_SWAP ? Pc.spare : undefined;
    Pc.spare = undefined;
    const pc = await (spare ?? Pc.build(parts.emulator, memory, swap)), {cpu} = pc;
    const escaped = words.map((word) => word.replace(/[\\"\s]/g, "\\$&"));
    // With no BIOS, v86 does the loader's work when this port is read.
    cpu.load_multiboot_option_rom(parts.kernel.buffer, archive.buffer,
                                  ["trap14.elf", "host=on", ...escaped].join(" "));
    cpu.reg32[EAX] = cpu.io.port_read32(EXIT_PORT);
    if (isBrief) cpu.set_jit_config(JIT_DISABLED, 1);
    pc.mend();
    return pc;
  }

  private static async build(code: WebAssembly.Module, memory: number, swap: number): Promise<Pc> {
    let pc = undefined as Pc | undefined;
    const ours = {
      microtick: () => (pc?.clock.now() ?? 0) / NS_A_MS,
      run_hardware_timers: () => (pc?.pit.poll() ?? 0) / NS_A_MS,
      codegen_finalize: (...request: Parameters<Pc["compile"]>) => pc?.compile(...request),
      get_rand_int: () => 0, // for RDRAND, which CPUID does not offer
    };
    const emulator = new V86({
      wasm_fn: async ({env}: WebAssembly.Imports) =>
        (await WebAssembly.instantiate(code, {env: {...env, ...ours}})).exports,
      hda: new SwapDisk(swap * MIB),
      memory_size: memory * MIB,
      vga_memory_size: MIB / 4,
      net_device: {type: "none"},
      disable_keyboard: true, disable_mouse: true, disable_speaker: true, autostart: false,
    } as unknown as ConstructorParameters<typeof V86>[0]);
    await new Promise((ready) => emulator.add_listener("emulator-loaded", ready));
    pc = new Pc((emulator as unknown as {v86: {cpu: Cpu}}).v86.cpu);
    emulator.add_listener("cpu-event-halt" as "emulator-loaded", () => pc.switchOff());
    return pc;
  }

  /** Physical memory. The view is good until the guest next runs. */
  get memory(): Uint8Array {
    return this.cpu.mem8.subarray(0);
  }

  control(register: 2 | 3): number {
    return (this.cpu.cr[register] ?? 0) >>> 0;
  }

  stack(): number[] {
    return callStack(this.cpu, this.memory);
  }

  switchOff(): void {
    this.isOn = false;
  }

  /** The guest stands still, inside its OUT instruction, while `hear` has a byte from COM1 to 4. */
  async run(hear: (port: number, byte: number) => void, meanwhile: () => void): Promise<void> {
    SERIAL_PORTS.forEach((base, port) => {
      let control = 0;
      this.cpu.io.register_write(base + LINE_CONTROL, this, (byte) => { control = byte; });
      this.cpu.io.register_read(base + LINE_STATUS, this, () => ALL_SENT);
      this.cpu.io.register_write(base, this, (byte) => {
        if (!(control & SHOW_DIVISOR)) hear(port, byte);
      });
    });
    const channel = new MessageChannel();
    for (;;) {
      for (const start = performance.now(); performance.now() - start < BUSY_MS;) {
        const sleep = this.cpu.main_loop();
        if (!this.isOn) return;
        if (sleep === Infinity) throw new Failure("the processor halted, and nothing can wake it");
        this.clock.skip(sleep * NS_A_MS);
        this.afterSlice?.();
        this.afterSlice = undefined;
      }
      meanwhile();
      await pause(channel); // in which the page can end this worker
    }
  }

  private instructions(): number {
    // A view of WebAssembly's memory becomes empty when that memory grows.
    if (!this.counter.length) this.counter = this.cpu.instruction_counter.subarray(0);
    return this.counter[0] ?? 0;
  }

  /** v86 translates busy code to WebAssembly, and would start to use it whenever the browser had
   * compiled it. That would move the interrupts, so here the PC waits for the compiler. */
  private compile(index: number, address: number, flags: number, at: number, size: number): void {
    const {cpu} = this, bytes = new Uint8Array(cpu.wasm_memory.buffer, at >>> 0, size >>> 0);
    const {exports} = new WebAssembly.Instance(new WebAssembly.Module(bytes), {e: cpu.jit_imports});
    this.afterSlice = () => {
      cpu.wm.wasm_table.set(JIT_TABLE_START + index, exports.f);
      cpu.codegen_finalize_finished(index, address, flags);
    };
  }

  private mend(): void {
    const {cpu, pit} = this, disk = cpu.devices.ide.primary.master;
    cpu.io.register_write(PIT_CONTROL, this, (word) => pit.control(word));
    cpu.io.register_write(PIT_CHANNEL, this, (byte) => pit.write(byte));
    cpu.io.register_read(PIT_CHANNEL, this, () => pit.read());
    cpu.io.register_write(CPUID_PORT, this, () => answerCpuid(cpu.reg32));
    let error = 0;
    cpu.io.register_write(FAULT_PORT, this, (code) => { error = code; });
    cpu.io.register_read(FAULT_PORT, this, () => faultAsInQemu(cpu, this.memory, error));
    cpu.devices.rtc.rtc_time = 0; // it stands still; the kernel reads it only to time the disk
    cpu.io.register_write(EXIT_PORT, this, () => this.switchOff());
    cpu.reboot_internal = () => { throw new Failure("triple fault: the processor reset"); };
    // The disk can do DMA, but denies it. The object is sealed, so its class is changed.
    const kind = Object.getPrototypeOf(disk) as typeof disk, identify = kind.create_identify_packet;
    kind.create_identify_packet = function (this: typeof disk) {
      identify.call(this);
      this.data[CAPABILITIES_HIGH_BYTE] = (this.data[CAPABILITIES_HIGH_BYTE] ?? 0) | CAN_DO_DMA;
    };
  }
}
