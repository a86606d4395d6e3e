using FluentValidation;

namespace Calibration.Registry.Identity.Labs;

internal sealed class RenameInstituteValidator : AbstractValidator<RenameInstituteRequest>
{
    public RenameInstituteValidator()
    {
        RuleFor(request => request.Name).Required().PrintedName();
        RuleFor(request => request.NameEn).PrintedName();
    }
}

/// <summary>Renames the institute, in its own stream and in each lab's.</summary>
internal static class RenameInstitute
{
    /// <summary>Null if nothing changes.</summary>
    public static InstituteNamed? Decide(RenameInstituteRequest request, InstituteState institute)
    {
        var named = new InstituteNamed(request.Name.Trim(), request.NameEn.Trim());
        return (named.Name, named.NameEn) == (institute.Name, institute.NameEn) ? null : named;
    }

    public static async Task<InstituteState> RunAsync(UnitOfWork work, RenameInstituteRequest request)
    {
        var institute = await work.LoadAsync<InstituteState>(InstituteState.StreamId);
        if (Decide(request, institute.State!) is { } named)
        {
            institute.Append(named);
            foreach (var lab in await work.Session.LabsAsync())
            {
                var renamed = new Lab(lab) { Institute = named.Name, InstituteEn = named.NameEn };
                work.Record(await work.LabAsync(lab.Id), new LabChanged(renamed));
            }
        }

        return institute.State!;
    }
}
