using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Scheduling;

/// <summary>Entries in a lab's register, each of which waits until Scheduling has heard of it.</summary>
internal static class Scheduled
{
    public const string Gauges = "JJG 59-2022";

    public static string NewId => CalibrationClient.NewRequestId();

    public static async Task<DueItem> DueAsync(this TestLab lab, string id, Func<DueItem, bool> accepted) =>
        (
            await Eventually.ReadAsync(
                async () =>
                {
                    try
                    {
                        return await lab.Reader.Client.Schedule.GetDueAsync(new() { Id = id });
                    }
                    catch (Grpc.Core.RpcException failure) when (failure.StatusCode == Grpc.Core.StatusCode.NotFound)
                    {
                        return null;
                    }
                },
                item => item is not null && accepted(item)
            )
        )!;

    public static async Task<IReadOnlyList<DueItem>> ListDueAsync(this TestLab lab, ListDueRequest request) =>
        (await lab.Reader.Client.Schedule.ListDueAsync(request)).Items;

    /// <summary>A class 0.02 piston gauge, with a paper certificate if a last valid day is given.</summary>
    public static async Task<string> GaugeAsync(
        this TestLab lab,
        string serial,
        string validUntil = "",
        string customerId = "",
        string name = "活塞式压力计"
    )
    {
        var device = new Device(LabWork.Case("jjg59-6mpa-first").Instrument) { Name = name, Serial = serial };
        var id = (
            await lab.Registrar.Client.Instruments.RegisterInstrumentAsync(
                new()
                {
                    RequestId = NewId,
                    Details = new()
                    {
                        Device = device,
                        Procedure = Gauges,
                        CustomerId = customerId,
                    },
                }
            )
        ).Id;
        await (
            validUntil.Length > 0 ? lab.PaperAsync(id, new() { ValidUntil = validUntil }) : lab.DueAsync(id, _ => true)
        );
        return id;
    }

    public static async Task<DueItem> PaperAsync(this TestLab lab, string id, InstrumentResult result)
    {
        result.Number = "P-" + TestLab.NewMark();
        await lab.Registrar.Client.Instruments.RecordPaperResultAsync(
            new()
            {
                RequestId = NewId,
                InstrumentId = id,
                Result = result,
            }
        );
        return await lab.DueAsync(id, item => item.Number == result.Number);
    }

    public static async Task<string> CustomerAsync(this TestLab lab, string name, string email = "") =>
        (
            await lab.Registrar.Client.Customers.RegisterCustomerAsync(
                new()
                {
                    RequestId = NewId,
                    Details = new()
                    {
                        Name = name,
                        Contacts =
                        {
                            new Contact { Name = "联系人", Email = email },
                        },
                    },
                }
            )
        ).Id;
}
