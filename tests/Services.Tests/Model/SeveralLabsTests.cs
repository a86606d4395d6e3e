using System.Globalization;
using CsCheck;

namespace Calibration.Services.Tests.Model;

/// <summary>
/// Random sequences of legal commands over three labs, through the public API. Each command must succeed, and leave
/// what the model predicts. CALIB_MODEL_RUNS asks for more sequences, CALIB_MODEL_STEPS for longer ones, and
/// CALIB_MODEL_SEED is the seed of the first.
/// </summary>
public sealed class SeveralLabsTests(Systems systems)
{
    private static readonly int Steps = Setting("CALIB_MODEL_STEPS", 200);

    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(Setting("CALIB_MODEL_SEED", 1), Setting("CALIB_MODEL_RUNS", 2))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_legal_command_succeeds_and_leaves_what_the_model_predicts(int seed)
    {
        var system = await systems.EmbeddedAsync();
        var sequences = Gen.Int[0, 1 << 20].Array[Dice.PerStep].Array[Steps];

        await sequences.SampleAsync(
            sequence => RunAsync(system, sequence),
            seed: new PCG(1, (ulong)seed * 0x9E3779B97F4A7C15).ToString(),
            iter: 1,
            threads: 1,
            print: _ => $"CALIB_MODEL_SEED={seed} CALIB_MODEL_STEPS={Steps}"
        );
    }

    private static async Task RunAsync(TestSystem system, int[][] sequence)
    {
        var labs = await NewLabsAsync(system);
        var people = await PeopleModel.CreateAsync(labs);
        var register = new RegisterModel(labs, people);
        ModelCommand[] commands =
        [
            .. people.Commands,
            .. register.Commands,
            .. new ProceduresModel(labs, people).Commands,
        ];
        var done = new List<string>();
        try
        {
            foreach (var dice in sequence.Select(throws => new Dice(throws)))
            {
                var step = dice.Choose(commands);
                done.Add(step.Name);
                await step.RunAsync();
            }

            done.Add("check-everything");
            await people.CheckAllAsync();
            await register.CheckAllAsync();
            foreach (var lab in labs)
            {
                var report = await lab.Auditor.Client.Audit.VerifyLabAsync(new());
                Assert.True(report is { Intact: true, Recomputes: true }, report.Findings.ToString());
            }
        }
        catch (Exception error)
        {
            var story = string.Join('\n', done.Select((name, index) => $"{index + 1}. {name}"));
            throw new InvalidOperationException($"The last of these failed:\n{story}", error);
        }

        var counts = done.CountBy(name => name.Split(' ')[0]).Select(count => $"{count.Key} {count.Value}");
        TestContext.Current.TestOutputHelper!.WriteLine(string.Join(", ", counts.Order(StringComparer.Ordinal)));
    }

    // It is about noon in their time zone, so a sequence never passes midnight.
    private static async Task<TestLab[]> NewLabsAsync(TestSystem system)
    {
        var zone = string.Create(CultureInfo.InvariantCulture, $"Etc/GMT{DateTime.UtcNow.Hour - 12:+0;-0}");
        return [await system.NewLabAsync(zone), await system.NewLabAsync(zone), await system.NewLabAsync(zone)];
    }

    private static int Setting(string name, int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), CultureInfo.InvariantCulture, out var value)
            ? value
            : usual;
}
