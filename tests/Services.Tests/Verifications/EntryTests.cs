using Calibration.Acquisition.Entries;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Api;
using Calibration.ServiceDefaults.Store;
using CsCheck;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Verifications;

public sealed class EntryTests
{
    private EntrySet sheet = EntrySet.Empty;
    private long version = 1;

    public static TheoryData<string> Cases => [.. LabWork.Cases];

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_record_is_taken_apart_and_put_together_without_loss(string name)
    {
        var record = LabWork.Case(name);
        Take(reconciler => reconciler.Add(SentEntry.Split(record)));

        Assert.Equal(record.ToString(), sheet.Compose(FixedHeading.Of(record)).ToString());
        Assert.Empty(Take(reconciler => reconciler.MakeEqual(SentEntry.Split(record))));
    }

    [Theory]
    [InlineData("jjg59-remeasured-point")]
    [InlineData("jjg882-differential-two-spans")]
    [InlineData("full-pressure-example")]
    public void Readings_one_at_a_time_make_the_same_events_as_the_whole_record(string name)
    {
        var pieces = SentEntry.Split(LabWork.Case(name));
        var whole = new EntryTests().Take(reconciler => reconciler.Add(pieces));

        var single = pieces
            .SelectMany(
                (piece, index) =>
                    Take(
                        reconciler => reconciler.Add([piece with { Superseded = "" }]),
                        index > 0 ? pieces[index - 1].Superseded : ""
                    )
            )
            .ToList();

        Assert.Equal(whole, single);
    }

    [Fact]
    public void A_reading_that_is_superseded_and_never_repeated_is_struck_out_and_kept()
    {
        var record = Readings(Reading(10, 9.9, "气泡"), Reading(20, 20.1));

        var events = Take(reconciler => reconciler.Add(SentEntry.Split(record)));

        Assert.Equal(
            [typeof(ReadingRecorded), typeof(ReadingRecorded), typeof(EntryStruck)],
            events.Select(happening => happening.GetType())
        );
        Assert.Equal(record, sheet.Compose(new()));
    }

    [Fact]
    public void Adding_a_value_to_a_planned_point_needs_no_reason_and_keeps_its_place()
    {
        Take(reconciler => reconciler.Add(SentEntry.Split(Readings(Reading(10, null), Reading(20, null)))));

        Assert.IsType<EntryCompleted>(
            Assert.Single(Take(reconciler => reconciler.Add(SentEntry.Split(Readings(Reading(10, 0))))))
        );
        Assert.Equal(Readings(Reading(10, 0), Reading(20, null)), sheet.Compose(new()));
    }

    [Fact]
    public void A_whole_record_that_changes_or_drops_values_is_refused_for_each_until_it_has_a_reason()
    {
        var before = new Record
        {
            Place = "201",
            Environment = new() { TemperaturesC = { 20.1, 20.3 }, HumidityPercent = 0 },
        };
        var after = new Record
        {
            Place = "201",
            Environment = new() { TemperaturesC = { 20.2, 20.3 } },
        };
        Take(reconciler => reconciler.Add(SentEntry.Split(before)));

        var refusal = Assert.Throws<RefusalException>(() =>
            Take(reconciler => reconciler.MakeEqual(SentEntry.Split(after)))
        );
        Assert.Equal(
            ["environment.temperaturesC[0]", "environment.humidityPercent"],
            refusal.Error.Fields.Select(fault => fault.Field)
        );

        Take(reconciler => reconciler.MakeEqual(SentEntry.Split(after)), "抄错");
        Assert.Equal(after, sheet.Compose(new()));
    }

    [Fact]
    public void A_mark_that_looks_like_a_list_number_is_only_a_mark()
    {
        Record Weighed(double kg) =>
            new()
            {
                PistonGauge = new()
                {
                    Weights =
                    {
                        new Weight { Id = "#1]#2", MassKg = kg },
                    },
                },
            };
        Take(reconciler => reconciler.Add(SentEntry.Split(Weighed(1))));

        Assert.Throws<RefusalException>(() => Take(reconciler => reconciler.Add(SentEntry.Split(Weighed(2)))));
    }

    [Fact]
    public void Any_run_of_imports_ends_with_the_last_records_readings_standing_and_loses_none_before_them()
    {
        var reading = Gen.Select(Gen.Int[1, 4], Gen.Int[0, 3], Gen.Int[0, 4], (pressure, shown, mark) =>
            Reading(pressure, shown, mark == 0 ? "重测" : "")
        );
        reading
            .Array[0, 8]
            .Array[1, 4]
            .Sample(
                imports =>
                {
                    var run = new EntryTests();
                    foreach (var readings in imports)
                    {
                        run.Take(reconciler => reconciler.MakeEqual(SentEntry.Split(Readings(readings))), "更正");
                    }

                    var all = run.sheet.Compose(new()).RedOil?.Readings ?? [];
                    Assert.Equal(Standing(imports[^1]), Standing(all));
                    Assert.Subset(
                        all.Select(ValueOf).ToHashSet(),
                        imports.SelectMany(readings => readings).Select(ValueOf).ToHashSet()
                    );
                },
                seed: "0N0XIzNsQ0O2",
                iter: 500,
                threads: 1
            );

        static (double, double) ValueOf(RedOil.Types.Reading reading) => (reading.Pressure, reading.Indication);

        static IEnumerable<(double, double)> Standing(IEnumerable<RedOil.Types.Reading> readings) =>
            readings.Where(reading => reading.Superseded.Length == 0).Select(ValueOf).Order();
    }

    private static RedOil.Types.Reading Reading(double pressure, double? indication, string superseded = "")
    {
        var reading = new RedOil.Types.Reading
        {
            Cycle = 1,
            Stroke = Stroke.Up,
            Pressure = pressure,
            Superseded = superseded,
        };
        if (indication is { } shown)
        {
            reading.Indication = shown;
        }

        return reading;
    }

    private static Record Readings(params RedOil.Types.Reading[] readings) =>
        new() { RedOil = new() { Readings = { readings } } };

    private IReadOnlyList<object> Take(Func<EntryReconciler, IReadOnlyList<object>> decide, string reason = "")
    {
        var events = decide(new(sheet, version, reason, _ => null));
        foreach (var happening in events)
        {
            sheet = sheet.After(
                new EventEnvelope(happening, "lab", "ver", ++version, new(), DateTimeOffset.UnixEpoch, "", "", "")
            );
        }

        return events;
    }
}
