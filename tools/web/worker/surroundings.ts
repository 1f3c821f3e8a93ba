// Changes what v86 finds as it loads, and so is imported before it.

// Where it finds Worker, it starts one for each machine, as a timer. pc.ts needs none.
Object.assign(globalThis, {Worker: undefined});

// It makes an object for each of the 65,536 I/O ports, which is most of the work of building a PC.
// assemble/emulator.ts has it call this instead, and a port then gets one when it is first used.
function lazyPorts(io: {create_empty_entry(): object}): unknown {
  return Object.create(new Proxy({}, {
    get: (_, port, ports: Record<typeof port, object>) => ports[port] = io.create_empty_entry()}));
}
Object.assign(globalThis, {lazyPorts});
