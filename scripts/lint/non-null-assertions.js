const TYPED_ARRAY = /^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/;

function isTypedArray(type, checker) {
  if (type.isUnion()) return type.types.every((each) => isTypedArray(each, checker));
  return TYPED_ARRAY.test(type.symbol?.name ?? '') || checker.typeToString(type) === 'ArrayLike<number>';
}

/**
 * Forbids `!`, except after an index into a typed array, where a check would slow the inner loops.
 * The stock rule has no such exception.
 */
export const nonNullAssertions = {
  meta: { type: 'suggestion', schema: [] },
  create(context) {
    const services = context.sourceCode.parserServices;
    return {
      TSNonNullExpression(node) {
        const { expression } = node;
        const isIndex = expression.type === 'MemberExpression' && expression.computed;
        if (
          isIndex &&
          isTypedArray(services.getTypeAtLocation(expression.object), services.program.getTypeChecker())
        )
          return;
        context.report({ node, message: 'Narrow the type in place of `!`.' });
      },
    };
  },
};
