using FluentValidation;

namespace Calibration.Registry.Identity.Labs;

internal sealed class ChangeLabValidator : AbstractValidator<ChangeLabRequest>
{
    public ChangeLabValidator()
    {
        RuleFor(request => request.Name).Required().PrintedName().When(request => request.HasName);
        RuleFor(request => request.NameEn).PrintedName();
        RuleFor(request => request.TimeZone).Required().TimeZone().When(request => request.HasTimeZone);
    }
}

internal static class ChangeLab
{
    public static IReadOnlyList<object> Decide(ChangeLabRequest request, Lab lab, IEnumerable<Lab> labs)
    {
        var changed = new Lab(lab)
        {
            Name = request.HasName ? request.Name.Trim() : lab.Name,
            NameEn = request.HasNameEn ? request.NameEn.Trim() : lab.NameEn,
            TimeZone = request.HasTimeZone ? request.TimeZone : lab.TimeZone,
        };
        CreateLab.RequireOwnName(changed, labs);
        return changed.Equals(lab) ? [] : [new LabChanged(changed)];
    }

    public static async Task<Lab> RunAsync(UnitOfWork work, ChangeLabRequest request)
    {
        var lab = await work.LabAsync(request.LabId);
        work.Record(lab, Decide(request, lab.State!.Lab, await work.Session.LabsAsync()));
        return lab.State.Lab;
    }
}
