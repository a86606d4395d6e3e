using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.People;
using FluentValidation;

namespace Calibration.Registry.Identity.Labs;

internal sealed class CreateLabValidator : AbstractValidator<CreateLabRequest>
{
    public CreateLabValidator()
    {
        RuleFor(request => request.Name).Required().PrintedName();
        RuleFor(request => request.NameEn).PrintedName();
        RuleFor(request => request.TimeZone).TimeZone();
    }
}

/// <summary>Makes a lab, with its first administrator.</summary>
internal static class CreateLab
{
    private const string DefaultTimeZone = "Asia/Shanghai";

    public static LabCreated Decide(
        CreateLabRequest request,
        string id,
        InstituteState institute,
        IEnumerable<Lab> labs
    )
    {
        var lab = new Lab
        {
            Id = id,
            Name = request.Name.Trim(),
            NameEn = request.NameEn.Trim(),
            TimeZone = request.TimeZone.Length > 0 ? request.TimeZone : DefaultTimeZone,
            Specimen = request.Specimen,
            Institute = institute.Name,
            InstituteEn = institute.NameEn,
        };
        RequireOwnName(lab, labs);
        return new(lab);
    }

    public static void RequireOwnName(Lab lab, IEnumerable<Lab> labs)
    {
        if (labs.Any(other => other.Id != lab.Id && Search.Text(other.Name) == Search.Text(lab.Name)))
        {
            throw Refuse.Exists("name", "lab_name_taken", lab.Name);
        }
    }

    public static async Task<Lab> RunAsync(UnitOfWork work, CreateLabRequest request)
    {
        var administratorId = request.AdministratorId.Length > 0 ? request.AdministratorId : work.Actor.Id;
        var administrator = (await work.PersonAsync(administratorId, "administratorId")).State!;
        var institute = await work.LoadAsync<InstituteState>(InstituteState.StreamId);
        var lab = work.Start<LabState>(UnitOfWork.NewId("lab"));
        work.Record(lab, Decide(request, lab.Id, institute.State!, await work.Session.LabsAsync()));
        await AppointLabAdministrator.AppointAsync(
            work,
            lab.Id,
            administrator.Enabled("administratorId"),
            reason: null
        );
        return lab.State!.Lab;
    }
}
