// Prints the Khronos validator's errors and warnings for the files named, one a line.
import fs from "node:fs";
import validator from "gltf-validator";

for (const file of process.argv.slice(2)) {
  const report = await validator.validateBytes(new Uint8Array(fs.readFileSync(file)), { maxIssues: 0 });
  for (const { severity, code, pointer, message } of report.issues.messages) {
    if (severity <= 1) console.log(`${file}: ${code} at ${pointer}: ${message}`);
  }
}
