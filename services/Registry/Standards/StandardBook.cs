using Calibration.Registry.Entries;
using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Registry.Standards;

/// <summary>Finds and writes standards.</summary>
internal static class StandardBook
{
    /// <summary>
    /// Taken by whatever changes a standard or takes in a document. It is one lock for the institute, because a recall reaches through
    /// any number of standards and labs: a document is either there when the recall looks, or finds the recall when it comes.
    /// </summary>
    public static Task LockStandardsAsync(this UnitOfWork work) => work.LockAsync("standards", Journal.Institute);

    /// <summary>The session's lab's own standards, and those that it has ever borrowed.</summary>
    public static IQueryable<StandardState> KnownStandards(this IQuerySession session)
    {
        var lab = session.TenantId;
        return session
            .Query<StandardState>()
            .Where(standard => standard.AnyTenant())
            .Where(standard => standard.MatchesSql("d.labs @> array[?::text]", lab));
    }

    /// <summary>A weight set is an auxiliary standard too, but has a list of its own, and often its gauge's serial.</summary>
    public static IQueryable<StandardState> WithoutWeightSets(this IQueryable<StandardState> standards) =>
        standards.Where(standard => standard.MatchesSql("d.data -> 'details' ->> 'weightSetId' is null"));

    public static IQueryable<StandardState> WithSerials(
        this IQueryable<StandardState> standards,
        params IEnumerable<string> serials
    )
    {
        string[] keys = [.. serials.Select(Register.Key).Distinct()];
        return standards.Where(standard => standard.SerialKey.IsOneOf(keys));
    }

    public static Task<IReadOnlyList<StandardState>> StandardsWithAsync(
        this IQuerySession session,
        params IEnumerable<string> serials
    ) => session.KnownStandards().WithoutWeightSets().WithSerials(serials).ToListAsync();

    public static async Task<StandardState> KnownStandardAsync(
        this IQuerySession session,
        string id,
        string field = "standardId"
    )
    {
        var standard = await session.KnownStandards().Where(standard => standard.Id == id).FirstOrDefaultAsync();
        return standard.OrThrow(() => Register.NotFound(field, id));
    }

    /// <summary>The lab's own entry for a device: a standard or meter before an auxiliary standard.</summary>
    public static StandardState? Own(this IEnumerable<StandardState> standards, Device device, string lab) =>
        standards
            .OrderBy(standard => standard.Details.Auxiliary)
            .FirstOrDefault(standard =>
                standard.LabId == lab
                && standard.SerialKey == Register.Key(device.Serial)
                && standard.Details.Device.Quantity() == device.Quantity()
            );

    public static Loaded<StandardState> NewStandard(this UnitOfWork work) =>
        work.Start<StandardState>(UnitOfWork.NewId("std"));

    /// <summary>The event that gives a standard these details, if it does not have them.</summary>
    public static IEnumerable<object> Describe(StandardState? standard, StandardDetails details, string reason)
    {
        if (standard is null)
        {
            return [new StandardRegistered(details)];
        }

        return standard.Details.Says(details) ? [] : [new StandardRevised(details, reason)];
    }

    /// <summary>The part of a device's description that is its certificate's; null if there is none.</summary>
    public static StandardCertificate? CertificateIn(Device device)
    {
        var piston = device.Piston is { HasA0Cm2: true } or { HasLambdaPerMpa: true } ? device.Piston.Clone() : null;
        piston?.ClearExpansionPerC();
        piston?.ClearAreaMpePercent();
        var values = new StandardValues { Piston = piston, CertifiedPoints = { device.CertifiedPoints } };
        var certificate = new StandardCertificate
        {
            Number = device.Certificate,
            ValidUntil = device.ValidUntil,
            Values = values.CalculateSize() > 0 ? values : null,
        };
        return certificate.CalculateSize() > 0 ? new(certificate) { Issuer = device.CertifiedBy } : null;
    }

    /// <summary>Tells Scheduling how a standard stands, if it has moved on from a version.</summary>
    public static void Announce(this UnitOfWork work, Loaded<StandardState> standard, long since)
    {
        if (standard.Version > since)
        {
            work.Publish(
                new StandardChanged
                {
                    Origin = standard.Origin(),
                    Standard = standard.State!.ToMessage(standard.Lab, null),
                }
            );
        }
    }
}
