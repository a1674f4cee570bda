// Holds one thread still, as a debugger would, until its process has ended. The rest of that process runs on.
import { createRequire } from "node:module";

const [PTRACE_SEIZE, PTRACE_INTERRUPT, ANY_THREAD] = [0x4206, 0x4207, 0x40000000];

const libc = createRequire("/opt/golem/package.json")("koffi").load("libc.so.6");
const ptrace = libc.func("long ptrace(int, int, long, long)");
const waitpid = libc.func("int waitpid(int, void *, int)");
const thread = Number(process.argv[2]);
for (const request of [PTRACE_SEIZE, PTRACE_INTERRUPT]) if (ptrace(request, thread, 0, 0) < 0) process.exit(1);
while (waitpid(thread, null, ANY_THREAD) === thread);
