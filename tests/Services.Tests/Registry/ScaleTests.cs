using System.Diagnostics;
using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.Registry.Instruments;
using Calibration.Registry.Traces;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using Marten;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Services.Tests.Registry;

/// <summary>
/// Pages of a register that then grows tenfold. CALIB_REGISTER_SIZE=100000 makes this a measurement, which prints each call's time at
/// both sizes. The rows are copies of real ones, put straight into the projections.
/// </summary>
public sealed class ScaleTests(Systems systems, ITestOutputHelper output)
{
    private static readonly int Size = int.TryParse(
        Environment.GetEnvironmentVariable("CALIB_REGISTER_SIZE"),
        out var size
    )
        ? size
        : 1000;

    [Fact]
    public async Task Searches_lists_and_traces_give_whole_pages_as_the_register_grows()
    {
        var desk = await Desk.OpenAsync(systems);
        await desk.IssueAsync(Chain.Gauge("2022-01-01"));
        var model = await desk.IssueAsync(Chain.Transmitter("2022-01-02", "T-model"));
        var (instruments, traces) = (desk.Client.Instruments, desk.Client.Traces);
        (string Name, int Rows, Func<Task<int>> Call)[] calls =
        [
            ("search for a serial", 1, async () =>
                (await instruments.ListInstrumentsAsync(new() { Query = "t-0000042" })).Instruments.Count
            ),
            ("search for a common word", 50, async () =>
                (await instruments.ListInstrumentsAsync(new() { Query = "变送" })).Instruments.Count
            ),
            ("search that finds nothing", 0, async () =>
                (await instruments.ListInstrumentsAsync(new() { Query = "真空" })).Instruments.Count
            ),
            ("one customer's list", 50, async () =>
                (await instruments.ListInstrumentsAsync(new() { CustomerId = model.Submission.CustomerId }))
                    .Instruments
                    .Count
            ),
            ("downward trace", 50, async () =>
                (await traces.TraceDownwardAsync(new() { Serial = Chain.StandardSerial, From = "2020-02-01" }))
                    .Dependants
                    .Count
            ),
            ("upward trace", 3, async () =>
                (await traces.TraceUpwardAsync(new() { Document = model.Document.Number })).Links.Count
            ),
        ];

        var times = new List<double>();
        foreach (var (from, to) in new[] { (0, Size / 10), (Size / 10, Size) })
        {
            await GrowAsync(desk, model, from, to);
            foreach (var (_, rows, call) in calls)
            {
                Assert.Equal(rows, await call());
                times.Add(await MedianAsync(call));
            }
        }

        foreach (var (index, call) in calls.Index())
        {
            output.WriteLine(
                $"{call.Name}: {times[index]:F2} ms at {Size / 10}, {times[index + calls.Length]:F2} ms at {Size}, ratio {times[index + calls.Length] / times[index]:F2}"
            );
        }

        var (places, request) = (
            new List<string>(),
            new TraceDownwardRequest { Serial = Chain.StandardSerial, PageSize = 500 }
        );
        do
        {
            var page = await traces.TraceDownwardAsync(request);
            places.AddRange(
                page.Dependants.Select(dependant => dependant.Document.Date + dependant.Document.DocumentId)
            );
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);
        Assert.Equal(places.Distinct().Order(StringComparer.Ordinal), places);
        Assert.Equal(Size + 2, places.Count);
    }

    private static async Task<double> MedianAsync(Func<Task<int>> call)
    {
        var times = new double[Math.Clamp(Size / 500, 1, 201)];
        for (var run = 0; run < times.Length; run++)
        {
            var start = Stopwatch.GetTimestamp();
            await call();
            times[run] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }

        return times.Order().ElementAt(times.Length / 2);
    }

    private static async Task GrowAsync(Desk desk, DocumentIssued model, int from, int to)
    {
        var store = desk.Lab.System.Deployment.ServicesOf(ServiceNames.Registry).GetRequiredService<IDocumentStore>();
        var document = (await desk.Journal.ReadAsync<DocumentState>(desk.Lab.Id, model.Document.Id)).State!;
        var instrument = (
            await desk.Journal.ReadAsync<InstrumentState>(desk.Lab.Id, model.Submission.InstrumentId)
        ).State!;
        foreach (var numbers in Enumerable.Range(from, to - from).Chunk(2000))
        {
            await store.BulkInsertAsync(
                desk.Lab.Id,
                [
                    .. numbers.Select(number =>
                        instrument with
                        {
                            Id = UnitOfWork.NewId("ins"),
                            Details = new(instrument.Details)
                            {
                                Device = new(instrument.Details.Device) { Serial = $"T-{number:D7}" },
                            },
                        }
                    ),
                ]
            );
            await store.BulkInsertAsync(
                desk.Lab.Id,
                [
                    .. numbers
                        .Select(number =>
                            (Id: UnitOfWork.NewId("doc"), Day: new DateOnly(2020, 1, 2).AddDays(number % 360))
                        )
                        .Select(copy =>
                            document with
                            {
                                Id = copy.Id,
                                Document = new(document.Document)
                                {
                                    DocumentId = copy.Id,
                                    Number = copy.Id,
                                    Date = copy.Day.Iso(),
                                },
                            }
                        ),
                ]
            );
        }

        await Sql.ExecuteAsync(
            desk.Lab.System.ConnectionString,
            "vacuum analyze registry.mt_doc_instruments, registry.mt_doc_documents"
        );
    }
}
