import { runJobs } from "./job.mjs";

// No top-level await, which a CommonJS bundle cannot have.
runJobs().then((result) => console.log(JSON.stringify(result)));
