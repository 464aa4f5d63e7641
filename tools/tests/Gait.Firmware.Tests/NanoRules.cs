using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gait.Firmware.Tests;

/// <summary>Finds in compiled code what compiles for nanoFramework but fails or misbehaves there, and what Core's design rules out.</summary>
internal static class NanoRules
{
    public static IEnumerable<string> Breaches(TypeDefinition type)
    {
        IEnumerable<TypeReference?> own =
            [type, type.BaseType, .. type.Interfaces.Select(item => item.InterfaceType), .. type.Fields.Select(field => field.FieldType)];
        return own.SelectMany(InType).Select(breach => $"{type.Name}: {breach}")
            .Concat(type.Methods.SelectMany(method => InMethod(method).Where(breach => !IsStringSwitch(method, breach)).Select(breach => $"{type.Name}.{method.Name}: {breach}")));
    }

    /// <summary>The compiler's switch on a string only compares an unsigned hash, which nanoCLR does rightly.</summary>
    private static bool IsStringSwitch(MethodDefinition method, string breach) => breach == "unsigned integers"
        && (method.Name == "ComputeStringHash" || method.Body.Instructions.Any(step => step.Operand is MethodReference { Name: "ComputeStringHash" }));

    private static IEnumerable<string> InMethod(MethodDefinition method) => !method.HasBody
        ? InSignature(method)
        : InSignature(method)
            .Concat(method.Body.Variables.SelectMany(variable => InType(variable.VariableType)))
            .Concat(method.Body.Instructions.SelectMany(InInstruction));

    private static IEnumerable<string> InSignature(MethodReference method) =>
        method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType).SelectMany(InType)
            .Concat(method.HasGenericParameters || method.IsGenericInstance ? ["generics"] : []);

    private static IEnumerable<string> InInstruction(Instruction instruction)
    {
        string name = instruction.OpCode.Name;
        IEnumerable<string> ofOpCode = instruction.OpCode.Code switch
        {
            Code.Localloc => ["stackalloc"],
            Code.Calli or Code.Cpblk or Code.Initblk or Code.Readonly => [$"{name}, which nanoCLR lacks"],
            _ when name.Contains(".ovf", StringComparison.Ordinal) => ["checked arithmetic"],
            _ when name.EndsWith(".r4", StringComparison.Ordinal) || name.EndsWith(".r8", StringComparison.Ordinal) => ["floating point"],
            _ => [],
        };
        return ofOpCode.Concat(instruction.Operand switch
        {
            TypeReference type => InType(type),
            MethodReference method => InType(method.DeclaringType).Concat(InSignature(method)),
            FieldReference field => InType(field.DeclaringType).Concat(InType(field.FieldType)),
            _ => [],
        });
    }

    private static IEnumerable<string> InType(TypeReference? type) => type switch
    {
        null => [],
        { IsGenericInstance: true } or { HasGenericParameters: true } or { IsGenericParameter: true } => ["generics"],
        ArrayType { Rank: > 1 } => ["T[,]"],
        PointerType or FunctionPointerType => ["pointers"],
        TypeSpecification wrapped => InType(wrapped.ElementType),
        { FullName: "System.Single" or "System.Double" or "System.Decimal" or "System.Math" } => ["floating point"],

        // nanoCLR goes on treating a value as unsigned after a cast to the signed type of the same width.
        { FullName: "System.UInt32" or "System.UInt64" } => ["unsigned integers"],
        { Namespace: "System.Threading" } => ["threads"],
        { FullName: "System.DateTime" or "System.Random" } => ["time or chance that no port supplies"],
        _ => [],
    };
}
