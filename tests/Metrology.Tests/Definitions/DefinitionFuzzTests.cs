using System.Text.RegularExpressions;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;

namespace Calibration.Metrology.Tests.Definitions;

/// <summary>Whatever is done to a file, it is read or has mistakes, and nothing throws. The seeds are fixed.</summary>
public partial class DefinitionFuzzTests
{
    private static readonly string[] Pieces =
    [
        .. "()[]{}|>:-#,\"'&*!?%\\\t\n\r\0 ，：（\uD800\uFEFF\u0085".Select(sign => sign.ToString()),
        .. "0 -1 1e999 0.0000000000000000000000000001 79228162514264337593543950335 none yes kPa \n--- \\U99999999".Split(
            ' '
        ),
    ];

    private static readonly string[] Leaves =
        "0,1,-1,0.5,3 kPa,2 %,span,lower,class,pressure,up,down,indication,untapped,mean,uc,none,yes,previousError,zero0,division".Split(
            ','
        );

    private static readonly string[] Forms =
        "a + b;a - b;a * b;a / b;(a);-(a);a < b;abs(a);sqrt(a);max(a, b);mean(a);stdev(a);count(a);if(given(a), a, b);if(a = b, b, a);atZero(a);asFound(a)".Split(
            ';'
        );

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_damaged_file_is_read_or_has_its_mistakes_told(int seed)
    {
        var (random, sound) = (new Random(seed), Drafts.All[seed]);
        var words = Word().Matches(sound).ToArray();
        var read = 0;
        for (var trial = 0; trial < 500; trial++)
        {
            var text = sound;
            foreach (
                var word in random
                    .GetItems(words, random.Next(1, 4))
                    .DistinctBy(word => word.Index)
                    .OrderByDescending(word => word.Index)
            )
            {
                var replacement = random.Next(4) switch
                {
                    0 => "",
                    1 => words[random.Next(words.Length)].Value,
                    2 => word.Value + Pieces[random.Next(Pieces.Length)],
                    _ => Pieces[random.Next(Pieces.Length)],
                };
                text = text[..word.Index] + replacement + text[(word.Index + word.Length)..];
            }

            read += Survives(text) ? 1 : 0;
        }

        Assert.InRange(read, 10, 490);
    }

    [Fact]
    public void A_random_formula_is_worked_out_or_refused()
    {
        var random = new Random(3);
        string[] places =
        [
            "indication - pressure",
            "class * span / 100",
            "resolution / 2",
            "mpe / 3",
            "[upper]",
            "least: leastPoints",
        ];
        var read = 0;
        for (var trial = 0; trial < 600; trial++)
        {
            var place = places[trial % places.Length];
            var key = place.StartsWith("least:", StringComparison.Ordinal) ? "least: " : "";
            read += Survives(Drafts.Tutorial.Edit(place, $"{key}\"{Formula(random, depth: random.Next(4))}\"")) ? 1 : 0;
        }

        Assert.InRange(read, 60, 540);
    }

    private static string Formula(Random random, int depth) =>
        depth == 0
            ? Leaves[random.Next(Leaves.Length)]
            : Operand().Replace(Forms[random.Next(Forms.Length)], _ => Formula(random, depth - 1));

    /// <summary>True if the text was read.</summary>
    private static bool Survives(string text)
    {
        var (definition, mistakes) = DefinitionFile.Read(text);
        Assert.Equal(definition is null, mistakes.Count > 0);
        var lines = text.Count(character => character is '\n' or '\r') + 2;
        Assert.All(definition is null ? mistakes : DefinitionFile.Check(text).Mistakes, mistake =>
            Assert.InRange(mistake.Line, 1, lines)
        );
        foreach (var example in definition?.Examples ?? [])
        {
            Assert.True(Xunit.Record.Exception(() => Planner.Plan(example.Record)) is null or RecordException, text);
        }

        return definition is not null;
    }

    [GeneratedRegex(@"[\w.]+|\s+|.")]
    private static partial Regex Word();

    [GeneratedRegex(@"\b[ab]\b")]
    private static partial Regex Operand();
}
