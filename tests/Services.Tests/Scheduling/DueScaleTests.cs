using System.Diagnostics;
using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.Scheduling.Dues;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;
using Marten;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Services.Tests.Scheduling;

/// <summary>
/// Pages of a due list that then grows tenfold. CALIB_REGISTER_SIZE=100000 makes this a measurement, which prints each call's time at
/// both sizes. The rows are copies of a real one, put straight into the projection.
/// </summary>
public sealed class DueScaleTests(Systems systems, ITestOutputHelper output)
{
    private static readonly int Size = int.TryParse(
        Environment.GetEnvironmentVariable("CALIB_REGISTER_SIZE"),
        out var size
    )
        ? size
        : 2000;

    [Fact]
    public async Task Pages_stay_whole_and_in_order_as_the_list_grows()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var model = await lab.DueAsync(await lab.GaugeAsync("model", "2080-01-01"), _ => true);
        var store = lab.System.Deployment.ServicesOf(ServiceNames.Scheduling).GetRequiredService<IDocumentStore>();
        var all = new ListDueRequest { Before = "2071-01-01" };
        (string Name, int Rows, ListDueRequest Request)[] calls =
        [
            ("first page", 50, all),
            (
                "a page from the middle",
                50,
                new(all) { PageToken = DueRow.Start(DueItem.Types.State.Due, new(2070, 2, 1)) }
            ),
            ("one customer's page", 50, new(all) { CustomerId = "cus_1" }),
            ("a kind that has none", 0, new(all) { Kind = DueItem.Types.Kind.Standard }),
        ];

        var small = new Dictionary<string, double>();
        foreach (var (from, to) in new[] { (0, Size / 10), (Size / 10, Size) })
        {
            await store.BulkInsertAsync(
                lab.Id,
                [.. Enumerable.Range(from, to - from).Select(Copy)],
                cancellation: TestContext.Current.CancellationToken
            );
            await Sql.ExecuteAsync(lab.System.ConnectionString, "vacuum analyze scheduling.mt_doc_due");
            foreach (var (name, rows, request) in calls)
            {
                var times = new List<double>();
                while (times.Count < Math.Min(Size / 1000 + 1, 101))
                {
                    var watch = Stopwatch.StartNew();
                    Assert.Equal(rows, (await lab.ListDueAsync(request)).Count);
                    times.Add(watch.Elapsed.TotalMilliseconds);
                }

                var median = times.Order().ElementAt(times.Count / 2);
                if (!small.TryAdd(name, median))
                {
                    output.WriteLine(
                        $"{name}: {small[name]:F2} ms at {from}, {median:F2} ms at {to}, ratio {median / small[name]:F2}"
                    );
                }
            }
        }

        var items = new List<DueItem>();
        for (
            var page = new ListDueResponse { NextPageToken = "0" };
            page.NextPageToken.Length > 0;
            items.AddRange(page.Items)
        )
        {
            page = await lab.Reader.Client.Schedule.ListDueAsync(
                new(all) { PageSize = 500, PageToken = page.NextPageToken }
            );
        }

        Assert.Equal((Size, Size), (items.Count, items.DistinctBy(item => item.Id).Count()));
        Assert.Equal(
            items.Select(item => item.DueDate).Order(StringComparer.Ordinal),
            items.Select(item => item.DueDate)
        );

        DueRow Copy(int number)
        {
            var id = UnitOfWork.NewId("ins");
            return new(
                id,
                new(model)
                {
                    Id = id,
                    SubjectId = id,
                    CustomerId = $"cus_{number % 3}",
                    DueDate = new DateOnly(2070, 1, 1).AddDays(number % 365).Iso(),
                }
            );
        }
    }
}
