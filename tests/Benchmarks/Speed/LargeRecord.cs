using Calibration.Contracts.V1;

namespace Calibration.Benchmarks.Speed;

/// <summary>Each step of a record with ten times the usual readings, against the usual record.</summary>
internal static class LargeRecord
{
    private const int Times = 10;

    // The quick steps are repeated, or a poll in the background would show in their figures.
    private const int Repeats = 5;

    private static readonly string[] Steps =
    [
        "Open with the whole record",
        "Stream its readings",
        "Read it",
        "Read its history",
        "Evaluate it",
        "Sign, check, approve and issue",
    ];

    public static async Task<Table> MeasureAsync(PrivateSystem system, int rounds)
    {
        var costs = await Cost.InTurnsAsync(
            warmUps: 1,
            rounds,
            [() => TakeAsync(system, 1), () => TakeAsync(system, Times)]
        );
        var table = new Table(
            "A large record",
            $"{PrivateSystem.UsualReadings} readings against {Times * PrivateSystem.UsualReadings}, through the front door. Medians of {rounds} rounds, taken in turns. "
                + "Memory is all that the client and the services allocate. Issuing includes three password checks and the waits between services.",
            "Step",
            "Usual, ms",
            "Large, ms",
            "Ratio",
            "Usual, MB",
            "Large, MB",
            "Ratio",
            "Target"
        );
        foreach (var (index, step) in Steps.Index())
        {
            var time = Array.ConvertAll(costs, own => Cost.Median(own.Select(round => round[index].Seconds)) * 1e3);
            var memory = Array.ConvertAll(costs, own => Cost.Median(own.Select(round => round[index].Bytes)) / 1e6);
            table.Add(
                step,
                $"{time[0]:N1}",
                $"{time[1]:N1}",
                $"{time[1] / time[0]:F1}",
                $"{memory[0]:N1}",
                $"{memory[1]:N1}",
                $"{memory[1] / memory[0]:F1}",
                table.Judge(time[1] <= Times * time[0] && memory[1] <= Times * memory[0], $"{Times}")
            );
        }

        return table;
    }

    private static async Task<Cost[]> TakeAsync(PrivateSystem system, int times)
    {
        var (record, client, id) = (await system.NewRecordAsync(times), system.Client, "");
        var open = await Cost.OfAsync(system, async () => id = await system.OpenAsync(record));
        RecordReadingsRequest[] readings =
        [
            .. PrivateSystem.OneByOne(record, await system.OpenAsync(PrivateSystem.Unread(record))),
        ];
        return
        [
            open,
            await Cost.OfAsync(system, () => ReadingRates.StreamAsync(client, readings)),
            await RepeatAsync(() =>
                client.Verifications.GetVerificationAsync(new() { VerificationId = id }).ResponseAsync
            ),
            await RepeatAsync(() => client.Verifications.GetHistoryAsync(new() { VerificationId = id }).ResponseAsync),
            await RepeatAsync(() => client.Calculation.EvaluateRecordAsync(new() { Record = record }).ResponseAsync),
            await Cost.OfAsync(system, () => system.IssueAsync(id)),
        ];

        async Task<Cost> RepeatAsync(Func<Task> call) =>
            (await Cost.InTurnsAsync(warmUps: 0, Repeats, [() => Cost.OfAsync(system, call)]))[0]
                .OrderBy(cost => cost.Seconds)
                .ElementAt(Repeats / 2);
    }
}
