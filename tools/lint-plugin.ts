// The project's own lint rules: one thing a line.
const plugin: Deno.lint.Plugin = {
  name: "platen",
  rules: {
    "one-declaration": {
      create: (context) => ({
        VariableDeclaration(node): void {
          if (node.declarations.length === 1 || node.parent.type === "ForStatement") return;
          context.report({ node, message: "Give each declaration its own statement." });
        },
      }),
    },
    "no-assignment-in-expression": {
      create: (context) => ({
        AssignmentExpression(node): void {
          const { type } = node.parent.type === "SequenceExpression" ? node.parent.parent : node.parent;
          if (type === "ExpressionStatement" || type === "ForStatement" || context.filename.includes("/test/")) return;
          context.report({ node, message: "Assign in a statement of its own." });
        },
      }),
    },
  },
};

export default plugin;
