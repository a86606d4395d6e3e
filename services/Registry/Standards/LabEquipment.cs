using Calibration.Registry.Entries;
using Calibration.Registry.Identity.Labs;
using Calibration.Registry.MeasurementStandards;
using Calibration.Registry.WeightSets;
using Marten;

namespace Calibration.Registry.Standards;

/// <summary>Some standards of a lab with all that their use depends on, so that a decision on them needs no query.</summary>
/// <param name="Standards">By id: those that were asked for, their auxiliaries, and all that they rest on in any lab.</param>
/// <param name="SetUps">All the lab's 计量标准, oldest first.</param>
/// <param name="WeightSets">Those of the gauges that were asked for.</param>
internal sealed record LabEquipment(
    Lab Lab,
    IReadOnlyDictionary<string, StandardState> Standards,
    IReadOnlyList<MeasurementStandardState> SetUps,
    IReadOnlyList<WeightSetState> WeightSets
)
{
    /// <param name="ids">The standards, of any lab. One that does not exist is left out.</param>
    public static async Task<LabEquipment> LoadAsync(IQuerySession session, IEnumerable<string> ids)
    {
        string[] asked = [.. ids];
        var lab = await session.ForTenant(Journal.Institute).LoadAsync<LabState>(session.TenantId);
        var setUps = await session.Query<MeasurementStandardState>().OrderBy(setUp => setUp.Id).ToListAsync();
        var weightSets = await session
            .Query<WeightSetState>()
            .Where(set => set.AnyTenant())
            .Where(set => set.StandardId.IsOneOf(asked))
            .OrderBy(set => set.Id)
            .ToListAsync();
        var auxiliaries = setUps
            .Where(setUp => setUp.Details.StandardIds.Any(asked.Contains))
            .SelectMany(setUp => setUp.Details.AuxiliaryIds);

        var standards = new Dictionary<string, StandardState>();
        string[] wanted = [.. asked, .. auxiliaries, .. weightSets.Select(set => set.AuxiliaryId)];
        while (wanted.Length > 0)
        {
            var found = await session
                .Query<StandardState>()
                .Where(row => row.AnyTenant())
                .Where(row => row.Id.IsOneOf(wanted))
                .ToListAsync();
            foreach (var standard in found)
            {
                standards[standard.Id] = standard;
            }

            wanted = [.. found.SelectMany(standard => standard.Parents).Except(standards.Keys)];
        }

        return new(lab!.Lab, standards, setUps, weightSets);
    }

    /// <summary>The standard as a record cites it. For a certificate from here, that takes the institute and the standards above.</summary>
    public Device DeviceOf(StandardState standard, StandardCertificate? certificate)
    {
        var device = standard.Under(certificate);
        if (certificate is { DocumentId.Length: > 0 })
        {
            device.CertifiedBy = Lab.Institute;
            device.TracedTo = HighestAbove(standard, certificate);
        }

        return device;
    }

    /// <summary>The weight sets that go with a gauge: its owner's, which travel with it, and this lab's.</summary>
    public IEnumerable<StandardState> WeightSetsOf(StandardState gauge) =>
        WeightSets
            .Where(set => set.StandardId == gauge.Id)
            .Select(set =>
                Standards
                    .GetValueOrDefault(set.AuxiliaryId)
                    .OrThrow(() => Refuse.Unavailable("weight_set_pending", set.Details.Name))
            )
            .Where(set => set.LabId == gauge.LabId || set.LabId == Lab.Id);

    private string HighestAbove(StandardState standard, StandardCertificate certificate)
    {
        var highest = "";
        var followed = new HashSet<string> { standard.Id };
        var source = standard.Certificate(certificate.Number)?.Source;
        while (
            source?.Standards.FirstOrDefault(use => use.Field == StandardUses.Standard) is { } use
            && Standards.TryGetValue(use.StandardId, out var above)
            && followed.Add(above.Id)
        )
        {
            var recorded = above.Details.Device.Primary ? null : above.Certificate(use.Certificate);
            highest = above.Under(recorded?.Certificate).TracedTo.Or(above.Details.Device.Name);
            source = recorded?.Source;
        }

        return highest;
    }
}
