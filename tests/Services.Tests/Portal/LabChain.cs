using Calibration.Contracts.V1;
using Calibration.Services.Tests.Registry;

namespace Calibration.Services.Tests.Portal;

internal static class LabChain
{
    /// <summary>Issues the documents of <see cref="Chain"/>, the transmitter's a marginal one, and waits until the register has them.</summary>
    public static async Task<(string StandardId, Document Transmitter)> IssueChainAsync(this TestLab lab)
    {
        var (gauge, client) = (Chain.Gauge("2026-03-12"), lab.Registrar.Client);
        var registered = await lab.RegisterAsync(gauge);
        await KeptAsync(await lab.IssueAsync(gauge));
        return (
            registered.StandardId,
            await KeptAsync(await lab.IssueAsync(Chain.Transmitter("2026-04-01", "T-1", marginal: true)))
        );

        async Task<Document> KeptAsync(Document document)
        {
            await Eventually.ReadAsync(
                async () => await client.Instruments.GetInstrumentAsync(new() { InstrumentId = document.InstrumentId }),
                instrument => instrument.Results.Count > 0
            );
            return document;
        }
    }
}
