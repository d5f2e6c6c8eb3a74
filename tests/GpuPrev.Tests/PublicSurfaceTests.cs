using System.Reflection;
using System.Runtime.CompilerServices;
using GpuPrev.Reports;
using GpuPrev.Tables;

namespace GpuPrev.Tests;

public class PublicSurfaceTests
{
    public static TheoryData<Type> OneTypeOfEachLibrary => [typeof(Prevalence), typeof(Job), typeof(HtmlReport)];

    [Theory]
    [MemberData(nameof(OneTypeOfEachLibrary))]
    public void It_names_only_our_types_and_the_frameworks(Type ofLibrary)
    {
        var methods = ofLibrary
            .Assembly.GetExportedTypes()
            .SelectMany(type => type.GetMembers())
            .OfType<MethodBase>()
            .ToList();
        var parameters = methods
            .SelectMany(method => method.GetParameters())
            .Select(parameter => parameter.ParameterType);
        var results = methods.OfType<MethodInfo>().Select(method => method.ReturnType);
        var named = parameters.Concat(results).SelectMany(type => type.GenericTypeArguments.Append(type));
        Assert.All(named, type => Assert.Matches("^(System|GpuPrev)", type.Namespace));
    }

    [Theory]
    [MemberData(nameof(OneTypeOfEachLibrary))]
    public void The_tool_sees_nothing_else(Type ofLibrary)
    {
        string tool = typeof(Cli.Program).Assembly.GetName().Name;
        var friends = ofLibrary
            .Assembly.GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(friend => friend.AssemblyName);
        Assert.DoesNotContain(tool, friends, StringComparer.OrdinalIgnoreCase);
    }
}
