// Zod would otherwise try to compile its checks, which the content security policy forbids.
import { config } from "zod";

config({ jitless: true });
