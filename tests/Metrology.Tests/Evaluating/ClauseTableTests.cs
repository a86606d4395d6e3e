using System.Reflection;
using System.Text.RegularExpressions;
using Calibration.Contracts.Evaluating;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>docs/clauses.md leads from each clause to code and tests that exist.</summary>
public partial class ClauseTableTests
{
    private static readonly string Page = File.ReadAllText(Checkout.PathOf("docs", "clauses.md"));

    [Fact]
    public void Every_member_and_test_that_it_names_exists()
    {
        var rows = Page.Split('\n')
            .Select(line => line.Split('|'))
            .Where(cells => cells.Length == 6 && cells[3].Contains('`', StringComparison.Ordinal))
            .ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, cells =>
        {
            Assert.All(Names(cells[3]), name =>
                Assert.NotEmpty(
                    Members(typeof(Rounding).Assembly, "Calibration.Metrology." + name)
                        .Concat(Members(typeof(Evaluator).Assembly, "Calibration.Contracts.Procedures." + name))
                )
            );
            Assert.NotEmpty(Names(cells[4]));
            Assert.All(Names(cells[4]), name =>
                Assert.Contains(
                    Members(typeof(ClauseTableTests).Assembly, $"{typeof(ClauseTableTests).Namespace}.{name}"),
                    member => member.IsDefined(typeof(FactAttribute))
                )
            );
        });
    }

    [Fact]
    public void Every_clause_that_a_result_cites_has_a_row() =>
        Assert.All(Cases.Usable.Where(name => Procedures.Find(Cases.Load(name).Procedure) is not null), name =>
        {
            var result = Evaluator.Evaluate(Cases.Load(name));
            var section = Page.Split("\n## ")
                .Single(part => part.StartsWith(result.Procedure, StringComparison.Ordinal));
            var listed = section
                .Split('\n')
                .Where(line => line.StartsWith('|'))
                .SelectMany(line => line.Split('|')[1].Split(',', StringSplitOptions.TrimEntries));

            Assert.Empty(
                result
                    .Items.Select(item => item.Clause)
                    .Concat(result.Problems.Concat(result.Warnings).Select(finding => finding.Clause))
                    .Except(listed)
            );
        });

    private static IEnumerable<string> Names(string cell) =>
        Quoted().Matches(cell).Select(match => match.Groups[1].Value);

    private static MemberInfo[] Members(Assembly assembly, string name) =>
        assembly
            .GetType(name[..name.LastIndexOf('.')])
            ?.GetMember(
                name[(name.LastIndexOf('.') + 1)..],
                BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance
            )
        ?? [];

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Quoted();
}
