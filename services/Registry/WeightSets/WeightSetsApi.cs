using Calibration.Metrology;
using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.WeightSets;

internal sealed class WeightSetsApi(Journal journal) : WeightSetService.WeightSetServiceBase
{
    public override Task<RegisteredWeightSet> SetWeightSet(SetWeightSetRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            var gauge =
                request.Details.StandardId.Length > 0
                    ? await work.Session.KnownStandardAsync(request.Details.StandardId, "details.standardId")
                    : null;
            Register.RefuseFuture(request.Details.CertificateDate, "details.certificateDate", context.Today(journal));
            await work.LockRegisterAsync();
            var key = Register.Key(request.Details.Serial);
            var old = await work.Session.Query<WeightSetState>().FirstOrDefaultAsync(set => set.SerialKey == key);
            if (gauge is not null && gauge.Id != old?.StandardId && !CanCarryWeights(gauge.Details))
            {
                throw Refuse.Precondition("details.standardId", "not_a_piston_gauge", gauge.Label);
            }

            var set = await work.LoadAsync<WeightSetState>(old?.Id ?? UnitOfWork.NewId("wts"));
            set.Append(request.Details.Says(old?.Details) ? [] : [new WeightSetRecorded(request.Details)]);
            await work.MirrorAsync(set.State!, old?.Details);
            return set.State!.ToMessage();
        });

    public override async Task<RegisteredWeightSet> GetWeightSet(GetWeightSetRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var set = (await session.RequireAsync<WeightSetState>(request.WeightSetId, "weightSetId")).ToMessage();
        if (set.Details.StandardId.Length > 0)
        {
            var standard = await session.KnownStandardAsync(set.Details.StandardId);
            var device = standard.Under(standard.InForce(context.Today(journal)));
            set.Gauge = new()
            {
                Name = set.Details.Name,
                Unit = set.Details.Unit.Or(device.Range?.Unit ?? ""),
                Piston = device.Piston,
                Weights = { set.Details.Weights },
            };
            if (device.Range?.Unit == set.Gauge.Unit)
            {
                set.Gauge.UpperLimit = device.Range.Upper;
            }
        }

        return set;
    }

    public override async Task<ListWeightSetsResponse> ListWeightSets(
        ListWeightSetsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var standard = request.StandardId;
        var rows = session.Query<WeightSetState>().Holding(request.Query);
        var (page, next) = await rows.WhereIf(standard.Length > 0, set => set.StandardId == standard)
            .NewestAsync(row => row.Id, request.PageSize, request.PageToken);
        return new() { WeightSets = { page.Select(set => set.ToMessage()) }, NextPageToken = next };
    }

    // Only a certificate gives a piston's constants, and a set may be entered before it.
    private static bool CanCarryWeights(StandardDetails standard) =>
        !standard.Auxiliary && (standard.Device.Range is not { } range || PressureUnit.Find(range.Unit) is not null);
}
