using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;

/// <summary>Prints a line for each public type and member of Prv.Net.</summary>
static class Surface
{
    const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    static void Main()
    {
        IEnumerable<string> lines = typeof(Prv.Plan).Assembly.GetExportedTypes().SelectMany(Describe);
        foreach (string line in lines.OrderBy(line => line, StringComparer.Ordinal)) Console.WriteLine(line);
    }

    static IEnumerable<string> Describe(Type type)
    {
        yield return $"{type} : {type.BaseType}";
        foreach (Type own in type.GetInterfaces().Except(type.BaseType?.GetInterfaces() ?? Type.EmptyTypes))
            yield return $"{type} : {own}";
        foreach (FieldInfo field in type.GetFields(Own).Where(field => !field.IsSpecialName))
            yield return $"{type}.{field.Name}: {field.FieldType}" + (field.IsLiteral ? $" = {field.GetRawConstantValue()}" : "");
        // Properties show as their accessors.
        foreach (MethodBase method in type.GetMethods(Own).Concat<MethodBase>(type.GetConstructors()))
        {
            string parameters = string.Join(", ", method.GetParameters().Select(Describe));
            string result = method is MethodInfo ? $": {((MethodInfo)method).ReturnType}" : "";
            yield return $"{type}.{method.Name}({parameters}){result}{(method.IsStatic ? ", static" : "")}";
        }
    }

    static string Describe(ParameterInfo one) =>
        $"{one.ParameterType} {one.Name}" + (one.IsOptional ? $" = {one.RawDefaultValue ?? "default"}" : "");
}
