using Calibration.Registry.Entries;

namespace Calibration.Registry.Standards;

/// <summary>
/// Finds work by which a standard would rest on itself. It follows certificates and not standards, so a standard that has since
/// been certified elsewhere may verify the one that once verified it. Auxiliary standards hand down no value, and are not followed.
/// </summary>
/// <param name="day">The day of the work.</param>
/// <param name="isSubject">Whether a standard is the device that the work would certify.</param>
internal sealed class Circularity(LabEquipment equipment, DateOnly day, Func<StandardState, bool> isSubject)
{
    /// <summary>The serials from a standard up to the subject, or round to itself; null if its use is sound.</summary>
    public string[]? LoopFrom(StandardState standard, string certificate) =>
        Search([], standard, certificate, day, isCited: true)?.Select(link => link.Details.Device.Serial).ToArray();

    /// <param name="below">The way here, from the standard that the work uses.</param>
    /// <param name="isCited">False once the way has gone through a certificate that took the place of a cited one.</param>
    private StandardState[]? Search(
        StandardState[] below,
        StandardState standard,
        string number,
        DateOnly usedOn,
        bool isCited
    )
    {
        StandardState[] way = [.. below, standard];
        var cited = standard.Certificate(number);

        // The subject's later certificates owe nothing to this work.
        if (isSubject(standard) && !(cited?.Certificate.Date.Day() > day))
        {
            return way;
        }

        if (below.Contains(standard))
        {
            return isCited && standard == below[0] ? way : null;
        }

        if (standard.Details.Device.Primary)
        {
            return null;
        }

        // Verifications that are open at once do not cite each other's certificates. They are judged as if done in the order of their dates.
        var inForce = standard.InForce(usedOn);
        var newer = standard
            .Standing()
            .Where(entry =>
                (below.Length == 0 && entry.Certificate.Date.Day() > day)
                || ((below.Length == 0 || !isCited) && entry.Certificate.Number == inForce?.Number)
            );
        return newer
            .Prepend(cited)
            .OfType<CertificateRecorded>()
            .Distinct()
            .Select(entry => SearchAbove(way, entry, isCited && entry == cited))
            .FirstOrDefault(loop => loop is not null);
    }

    private StandardState[]? SearchAbove(StandardState[] way, CertificateRecorded entry, bool isCited) =>
        entry
            .Source?.Standards.Where(use => !use.IsAuxiliary() && equipment.Standards.ContainsKey(use.StandardId))
            .Select(use =>
                Search(
                    way,
                    equipment.Standards[use.StandardId],
                    use.Certificate,
                    entry.Certificate.Date.Day()!.Value,
                    isCited
                )
            )
            .FirstOrDefault(loop => loop is not null);
}
