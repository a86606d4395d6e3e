using Calibration.Registry.Identity;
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

internal sealed class ChangeLabValidator : AbstractValidator<ChangeLabRequest>
{
    public ChangeLabValidator()
    {
        RuleFor(request => request.Name).Required().PrintedName().When(request => request.HasName);
        RuleFor(request => request.NameEn).PrintedName();
        RuleFor(request => request.TimeZone).Required().TimeZone().When(request => request.HasTimeZone);
    }
}

/// <summary>Makes and changes labs, in the institute's tenant.</summary>
internal static class LabChanges
{
    private const string DefaultTimeZone = "Asia/Shanghai";

    public static async Task<Lab> CreateAsync(UnitOfWork work, CreateLabRequest request)
    {
        var administrator = await work.PersonAsync(
            request.AdministratorId.Length > 0 ? request.AdministratorId : work.Actor.Id,
            "administratorId"
        );
        var institute = (await work.LoadAsync<InstituteState>(InstituteState.StreamId)).State!;
        var lab = new Lab
        {
            Id = UnitOfWork.NewId("lab"),
            Name = request.Name.Trim(),
            NameEn = request.NameEn.Trim(),
            TimeZone = request.TimeZone.Length > 0 ? request.TimeZone : DefaultTimeZone,
            Specimen = request.Specimen,
            Institute = institute.Name,
            InstituteEn = institute.NameEn,
        };
        await RequireOwnNameAsync(work, lab);
        Record(work, work.Start<LabState>(lab.Id), new LabCreated(lab));
        await RoleChanges.MakeAdministratorAsync(
            work,
            lab,
            administrator.State!.Enabled("administratorId"),
            reason: null
        );
        return lab;
    }

    public static async Task<Lab> ChangeAsync(UnitOfWork work, ChangeLabRequest request)
    {
        var lab = await AmendAsync(work, request.LabId, lab =>
        {
            lab.Name = request.HasName ? request.Name.Trim() : lab.Name;
            lab.NameEn = request.HasNameEn ? request.NameEn.Trim() : lab.NameEn;
            lab.TimeZone = request.HasTimeZone ? request.TimeZone : lab.TimeZone;
        });
        await RequireOwnNameAsync(work, lab);
        return lab;
    }

    public static async Task<Lab> AmendAsync(UnitOfWork work, string id, Action<Lab> amend)
    {
        var stream = await work.LoadAsync<LabState>(id);
        var lab = stream.State?.Lab.Clone() ?? throw Refuse.NotFound("labId", "no_such_lab");
        amend(lab);
        if (!lab.Equals(stream.State.Lab))
        {
            Record(work, stream, new LabChanged(lab));
        }

        return lab;
    }

    private static void Record(UnitOfWork work, Loaded<LabState> stream, object envelope)
    {
        stream.Append(envelope);
        work.Publish(
            new LabDescribed { Origin = work.Origin(stream.Id, stream.Id, stream.Version), Lab = stream.State!.Lab }
        );
    }

    private static async Task RequireOwnNameAsync(UnitOfWork work, Lab lab)
    {
        if (
            (await work.Session.LabsAsync()).Any(other =>
                other.Id != lab.Id && Search.Text(other.Name) == Search.Text(lab.Name)
            )
        )
        {
            throw Refuse.Exists("name", "lab_name_taken", lab.Name);
        }
    }
}
