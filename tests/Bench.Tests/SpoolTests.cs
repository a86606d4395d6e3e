using Calibration.Bench.Spooling;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Bench.Tests;

public sealed class SpoolTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("spool-");

    private string Path => Spool.PathOf(folder.FullName, "v");

    [Fact]
    public void A_write_that_a_kill_cut_short_at_any_byte_loses_nothing_before_it()
    {
        Add(20.1);
        var whole = File.ReadAllBytes(Path).Length;
        Add(20.2);
        var bytes = File.ReadAllBytes(Path);
        for (var length = whole; length < bytes.Length; length++)
        {
            File.WriteAllBytes(Path, bytes[..length]);
            Assert.Equal([20.1], Temperatures());
        }

        Add(20.3);

        Assert.Equal([20.1, 20.3], Temperatures());
        Assert.Equal(0, SpoolContent.Read(Path).DamagedLines);
    }

    [Fact]
    public void A_damaged_line_is_counted_and_kept_but_never_sent()
    {
        Add(20.1);
        Add(20.2);
        File.WriteAllText(Path, File.ReadAllText(Path).Replace("20.1", "29.1", StringComparison.Ordinal));
        Add(20.3);

        Assert.Equal([20.2, 20.3], Temperatures());
        Assert.Equal(1, SpoolContent.Read(Path).DamagedLines);
        Assert.Contains("29.1", File.ReadAllText(Path), StringComparison.Ordinal);
    }

    [Fact]
    public void A_second_run_cannot_open_a_spool_but_can_list_it()
    {
        using var first = new Spool(Path);
        first.Add("v", new(), [], "line one\nline two");

        Assert.Contains(
            "another calib bench",
            Assert.Throws<BenchException>(() => new Spool(Path)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal("line one\nline two", SpoolContent.Read(Path).Waiting.Single().Request.Reason);
    }

    [Fact]
    public void A_name_cannot_leave_the_folder() =>
        Assert.Equal(folder.FullName, System.IO.Path.GetDirectoryName(Spool.PathOf(folder.FullName, "../../v")));

    public void Dispose() => folder.Delete(recursive: true);

    private void Add(double temperature)
    {
        using var spool = new Spool(Path);
        spool.Add("v", new Record { Environment = new() { TemperaturesC = { temperature } } }, []);
    }

    private IEnumerable<double> Temperatures() =>
        SpoolContent.Read(Path).Waiting.Select(reading => reading.Request.Readings.Environment.TemperaturesC.Single());
}
