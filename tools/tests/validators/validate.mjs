// Usage: node validate.mjs datapackage|openapi|asyncapi FILE. It prints each fault, and exits with 1 if there is any.
const validators = {
  async datapackage(file) {
    const { Package } = (await import("datapackage")).default;
    const study = await Package.load(file, { strict: true });
    for (const resource of study.resources) {
      // Reading casts every cell to its column's type, and checks the keys.
      await resource.read({ relations: true });
    }
    return [];
  },

  async openapi(file) {
    const validator = new (await import("@seriousme/openapi-schema-validator")).Validator();
    const { valid, errors } = await validator.validate(file);
    validator.resolveRefs();
    return valid ? [] : [errors];
  },

  async asyncapi(file) {
    const { Parser, fromFile } = (await import("@asyncapi/parser")).default;
    const { diagnostics } = await fromFile(new Parser(), file).parse();

    // Severity 0 is an error and 1 a warning.
    return diagnostics.filter((found) => found.severity <= 1).map((found) => `${found.path.join("/")}: ${found.message}`);
  },
};

const [kind, file] = process.argv.slice(2);
const faults = await validators[kind](file).catch((error) => [error.message, ...(error.errors ?? []).map((one) => one.message)]);
faults.forEach((fault) => console.log(fault));
process.exitCode = faults.length === 0 ? 0 : 1;
