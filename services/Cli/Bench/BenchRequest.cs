using Calibration.Bench;
using Calibration.Bench.Runs;
using static Calibration.Cli.Api.Connection;

namespace Calibration.Cli.Bench;

/// <summary>What <c>calib bench</c> was asked to do.</summary>
internal sealed record BenchRequest
{
    public IReadOnlyList<string> VerificationIds { get; init; } = [];

    public string? BatchId { get; init; }

    public string? RecordFile { get; init; }

    public string? SetupFile { get; init; }

    public string? OutFile { get; init; }

    public bool Force { get; init; }

    public string? Points { get; init; }

    public int? Cycles { get; init; }

    public bool AsFound { get; init; }

    public IReadOnlyList<string> Again { get; init; } = [];

    public string? Reason { get; init; }

    public bool Simulate { get; init; }

    public string? Example { get; init; }

    public int? Speed { get; init; }

    public string? SpoolFolder { get; init; }

    /// <summary>The run's options. Whatever cannot be meant is refused here, before anything is connected.</summary>
    public RunOptions Options()
    {
        var sources = new[]
        {
            VerificationIds.Count > 0 ? VerificationIds[0] : null,
            BatchId,
            RecordFile,
            Example,
        }.Count(source => source is not null);
        var mistake = this switch
        {
            _ when sources > 1 || (sources == 0 && !Simulate) || VerificationIds.Contains("") => "bench.source",
            _ when OutFile is not null && (VerificationIds.Count > 1 || BatchId is not null) => "bench.out_of_many",
            _ when Simulate == SetupFile is not null => "bench.setup",
            { Simulate: false } when Example is not null || Speed is not null => "bench.simulated_only",
            { Speed: < 1 } or { Cycles: < 1 or > 20 } => "bench.numbers",
            _ when Again.Count > 0 == string.IsNullOrWhiteSpace(Reason) || Reason?.Length > 500 => "bench.reason",
            { Force: false } when File.Exists(OutFile) => "bench.out_exists",
            _ => null,
        };
        if (mistake is not null)
        {
            throw Refusal(mistake);
        }

        return new()
        {
            Choice = new(Points?.Split(',', '，').Select(PressureOf).ToList(), Cycles),
            AsFound = AsFound,
            Again = [.. Again.Select(PointOf)],
            Reason = Reason ?? "",
        };
    }

    private static decimal PressureOf(string text) =>
        Numbers.Typed(text) switch
        {
            { } pressure => pressure,
            null => throw Refusal("bench.points", text),
        };

    private static PointName PointOf(string text) =>
        PointName.Parse(text) switch
        {
            { } point => point,
            null => throw Refusal("bench.again", text),
        };
}
