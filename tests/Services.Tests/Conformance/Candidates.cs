using System.Text.RegularExpressions;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Conformance;

/// <summary>Every procedure that ships, built in or as a template. A new one is held to the same tests without being named here.</summary>
public static partial class Candidates
{
    public static TheoryData<string> Ids() =>
        [.. Procedures.All.Select(procedure => procedure.Id), .. DefinitionTemplates.Ids];

    /// <summary>The procedure's own example. That of a template carries its definition.</summary>
    public static Record Example(string id) => Procedures.Of(new() { Procedure = id }).Example;

    /// <summary>Fails if a text that people read holds a name that is meant for programs.</summary>
    public static void AssertNoRawId(string shown, Evaluation result)
    {
        var rows = result.Points.Concat(result.Weights).Concat(result.AsFoundPoints).ToList();
        var ids = result
            .Items.Concat(result.Untested)
            .Select(item => item.Id)
            .Concat(result.Values.Keys)
            .Concat(rows.SelectMany(row => row.Values.Keys))
            .Concat(result.Budget.Concat(rows.SelectMany(row => row.Budget)).Select(input => input.Id))
            .Where(id => id.Length > 3)
            .ToHashSet();
        var words = Word().Matches(shown).Select(word => word.Value).Distinct();

        Assert.Contains(shown, letter => letter >= '\u4e00');
        Assert.Empty(words.Where(word => ids.Contains(word) || Identifier().IsMatch(word)).Except(["sha256"]));
    }

    [GeneratedRegex(@"(?<![A-Za-z0-9_./-])[a-z][A-Za-z0-9_]*")]
    private static partial Regex Word();

    /// <summary>Such as <c>fall_rate</c> or <c>massKg</c>, but not a unit such as <c>kPa</c> or <c>mmHg</c>.</summary>
    [GeneratedRegex("^[a-z]{2,}_[a-z_]+$|^[a-z]{3,}[0-9]*[A-Z](?![0-9]{4})")]
    private static partial Regex Identifier();
}
