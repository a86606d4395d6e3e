using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Conventions;

public sealed class NamingTests
{
    /// <summary>The procedures' own folders, the list of them, and what is particular to pistons by its nature.</summary>
    private static readonly string[] MayNameProcedures =
    [
        "shared/Contracts/Procedures/",
        "shared/Contracts/Definitions/",
        "shared/Contracts/Evaluating/Procedures.cs",
        "shared/Bench/CrossFloats/",
        "shared/Bench/Simulators/SimulatedOperator.cs",
    ];

    [Fact]
    public void Nothing_outside_a_procedure_s_folder_names_it_or_its_body()
    {
        var bodies = Record.Descriptor.Oneofs.Single(oneof => !oneof.IsSynthetic).Fields;
        var ids = Procedures.All.Select(procedure => procedure.Id).Concat(DefinitionTemplates.Ids).Select(Regex.Escape);
        var types = string.Join('|', bodies.Select(body => body.MessageType.Name));
        var paths = string.Join('|', bodies.Select(body => body.JsonName));
        var named = new Regex(
            $"\"({string.Join('|', ids)})\"|\\b({types})(FieldNumber|\\b)(?! [a-z])|\"({paths})\\.\\w"
        );

        var findings =
            from file in SourceFile.All
            where !file.IsIn(MayNameProcedures)
            from match in named.Matches(file.Code)
            select $"{file.Path}: {match.Value}";

        Assert.Matches(named, "record.RedOil?.Readings");
        SourceFile.AssertNone(findings, "These should ask the procedure's definition instead");
    }

    [Fact]
    public void A_type_s_name_means_one_thing_in_the_whole_product()
    {
        var types = SourceFile
            .All.Select(file => file.Project)
            .Distinct()
            .SelectMany(project => Assembly.Load("Calibration." + project).GetTypes())
            .Where(type =>
                type is { IsNested: false, Name: not "_Imports" } && !type.IsDefined(typeof(CompilerGeneratedAttribute))
            )
            .Where(type =>
                type.Namespace?.StartsWith("Calibration.", StringComparison.Ordinal) == true
                && type.Namespace != typeof(Record).Namespace
            );

        var shared = types.GroupBy(type => type.Name).Where(same => same.Count() > 1);

        SourceFile.AssertNone(
            shared.Select(same => string.Join(", ", same.Select(type => type.FullName))),
            "These share a name"
        );
    }
}
