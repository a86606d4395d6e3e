using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Registry.Entries;
using Calibration.Registry.Recalls;
using Calibration.Registry.Standards;
using FluentValidation;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Preparation;

internal sealed class ClearRecordsValidator : AbstractValidator<ClearRecordsRequest>
{
    public ClearRecordsValidator() =>
        RuleForEach(request => request.Records).SetValidator(new ConfirmStandardsValidator());
}

/// <summary>Holds records against the register. Those that name the same standards share one reading of them.</summary>
internal sealed class ClearanceDesk(IQuerySession session)
{
    private readonly Dictionary<string, LabEquipment> read = [];

    public async Task ConfirmAsync(ConfirmStandardsRequest request)
    {
        var instrument = await PreparationApi.InstrumentAsync(session, request.InstrumentId, request.Record);
        var dossier = new InstrumentDossier(instrument, await session.OwnerAsync(instrument));
        ConfirmStandards.Decide(request, dossier, await EquipmentAsync(request));
    }

    public async Task<Clearance> ClearAsync(ConfirmStandardsRequest request)
    {
        var clearance = new Clearance();
        try
        {
            clearance.RecallIds.Add(await RecallsAsync(request));
            await ConfirmAsync(request);
        }
        catch (RefusalException refusal)
        {
            clearance.Refusal = refusal.Error.ToMessage();
        }
        catch (RecordException faulty)
        {
            clearance.Refusal = RefusalException.Of(faulty.Faults).Error.ToMessage();
        }

        return clearance;
    }

    // Those in which the record's document would be listed, were it issued now.
    private async Task<SortedSet<string>> RecallsAsync(ConfirmStandardsRequest request)
    {
        var standards = (await EquipmentAsync(request)).Standards;
        var doubts = await Lineage.DoubtsAsync(request.Standards, request.Record.Date.Day()!.Value, use =>
            ValueTask.FromResult(standards.GetValueOrDefault(use.StandardId))
        );
        var recalls = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var doubt in doubts)
        {
            if (!await doubt.IsClearedAsync((lab, id) => session.ForTenant(lab).LoadAsync<RecallEntryState>(id)))
            {
                recalls.Add(doubt.RecallId);
            }
        }

        return recalls;
    }

    private async Task<LabEquipment> EquipmentAsync(ConfirmStandardsRequest request)
    {
        var used = request.Standards.Select(use => use.StandardId).ToList();

        // No text of a request holds NUL.
        var key = string.Join('\0', [.. used, "", .. PreparationApi.SerialsIn(request.Record)]);
        if (!read.TryGetValue(key, out var equipment))
        {
            var named = await PreparationApi.NamedInAsync(session, request.Record);
            read[key] = equipment = await LabEquipment.LoadAsync(session, named.Union(used));
        }

        return equipment;
    }
}

internal sealed class ClearanceApi(Journal journal) : ClearanceService.ClearanceServiceBase
{
    public override async Task<ClearRecordsResponse> ClearRecords(
        ClearRecordsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var (desk, response) = (new ClearanceDesk(session), new ClearRecordsResponse());
        foreach (var record in request.Records)
        {
            response.Clearances.Add(await desk.ClearAsync(record));
        }

        return response;
    }
}
