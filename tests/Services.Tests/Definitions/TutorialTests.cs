using System.Text.RegularExpressions;
using Calibration.Services.Tests.Fixtures;

namespace Calibration.Services.Tests.Definitions;

/// <summary>The tutorial's file, commands and answers, taken from the page as it is printed.</summary>
public partial class TutorialTests
{
    [Fact]
    public async Task The_tutorial_runs_as_it_is_printed()
    {
        using var folder = new TestFolder();
        var page = await File.ReadAllTextAsync(
            Checkout.PathOf("docs", "definition-tutorial.md"),
            TestContext.Current.CancellationToken
        );
        var (text, commands) = ("", 0);
        foreach (var groups in Step().Matches(page).Select(step => step.Groups))
        {
            if (groups["yaml"].Success)
            {
                text += (text.Length == 0 ? "" : "\n") + groups["yaml"].Value;
            }
            else if (groups["old"].Success)
            {
                text = text.Replace(groups["old"].Value, groups["new"].Value, StringComparison.Ordinal);
            }
            else
            {
                await File.WriteAllTextAsync(
                    folder.PathOf("digital-gauge.yaml"),
                    text,
                    TestContext.Current.CancellationToken
                );
                string[] program = ["env", "-C", folder.Root, "dotnet", Calib.Program];
                await using var calib = Calib.StartBy(program, [], groups["command"].Value.Split(' '));
                var run = await calib.EndedAsync();

                var answer = Regex.Escape(groups["answer"].Value).Replace("…", "(?s:.+)", StringComparison.Ordinal);
                Assert.Matches($@"\A{answer}\z", run.Output);
                Assert.Equal(run.Output.Contains("Mistakes:", StringComparison.Ordinal) ? 1 : 0, run.ExitCode);
                commands++;
            }
        }

        Assert.Equal(3, commands);
    }

    /// <summary>A block to add to the file, a change to make in it, or a command with its answer.</summary>
    [GeneratedRegex(
        @"```yaml\n(?<yaml>(?s:.*?))```|`(?<old>\w+: [^`]+)` to `(?<new>[^`]+)`|\$ calib (?<command>.+)\n(?<answer>([^$`\n].*\n)*)"
    )]
    private static partial Regex Step();
}
