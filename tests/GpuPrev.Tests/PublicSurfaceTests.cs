using System.Reflection;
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

    [Fact]
    public void A_program_can_give_whatever_the_tool_gives_a_library()
    {
        var ofLibraries = Cli
            .Program.AllCommands.SelectMany(command => command.Settings)
            .Select(setting => setting.Property)
            .Where(property => property?.DeclaringType.IsPublic == true)
            .ToList();
        Assert.NotEmpty(ofLibraries);
        Assert.All(ofLibraries, property => Assert.True(property.GetMethod.IsPublic, property.Name));
    }
}
