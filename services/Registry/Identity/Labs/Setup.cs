using System.Security.Cryptography;
using System.Text;
using Calibration.Registry.Identity;
using Calibration.Registry.Identity.Credentials;
using Calibration.Registry.Identity.People;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Identity.Labs;

internal sealed class SetUpValidator : AbstractValidator<SetUpRequest>
{
    public SetUpValidator()
    {
        RuleFor(request => request.SetupCode).Required();
        RuleFor(request => request.Institute).Required().PrintedName();
        RuleFor(request => request.InstituteEn).PrintedName();
        RuleFor(request => request.LabName).Required().PrintedName();
        RuleFor(request => request.LabNameEn).PrintedName();
        RuleFor(request => request.TimeZone).TimeZone();
        RuleFor(request => request.Login).Login();
        RuleFor(request => request.Name).Required().PrintedName();
        RuleFor(request => request.Email).PersonEmail();
        RuleFor(request => request.Password).NewPassword();
    }
}

internal sealed class RenameInstituteValidator : AbstractValidator<RenameInstituteRequest>
{
    public RenameInstituteValidator()
    {
        RuleFor(request => request.Name).Required().PrintedName();
        RuleFor(request => request.NameEn).PrintedName();
    }
}

/// <summary>The beginning of the institute, and its name.</summary>
internal sealed class Setup(Journal journal, KeyRing keys, Passwords passwords, OutsideProvider provider)
{
    public async Task<SetupState> StateAsync() =>
        Describe((await journal.ReadAsync<InstituteState>(Journal.Institute, InstituteState.StreamId)).State);

    public async Task<SetUpResponse> RunAsync(SetUpRequest request)
    {
        if (
            !CryptographicOperations.FixedTimeEquals(
                Encoding.UTF8.GetBytes(request.SetupCode.Trim().ToLowerInvariant()),
                Encoding.UTF8.GetBytes(keys.SetupCode)
            )
        )
        {
            throw Refuse.Of(StatusCode.PermissionDenied, "setupCode", "setup_code_wrong");
        }

        var hash = await passwords.HashAsync(request.Password, request.Login, "password");
        var founder = new Actor { Id = UnitOfWork.NewId("per"), Name = request.Name.Trim() };
        return await journal.WriteAsync(Journal.Institute, founder, request, async work =>
        {
            await work.TakeTurnAsync();
            var institute = await work.LoadAsync<InstituteState>(InstituteState.StreamId);
            institute.Append(
                institute.State is null
                    ? new InstituteNamed(request.Institute.Trim(), request.InstituteEn.Trim())
                    : throw Refuse.Precondition("", "already_set_up")
            );

            var person = await Accounts.AddAsync(
                work,
                founder.Id,
                new()
                {
                    Login = request.Login,
                    Name = request.Name,
                    Email = request.Email,
                    OwnPassword = true,
                },
                hash
            );
            person.Append(new InstituteAdministratorSet(true));
            var lab = await LabChanges.CreateAsync(
                work,
                new()
                {
                    Name = request.LabName,
                    NameEn = request.LabNameEn,
                    TimeZone = request.TimeZone,
                    Specimen = request.Specimen,
                }
            );
            return new SetUpResponse { Lab = lab, Administrator = person.State!.ToMessage() };
        });
    }

    public async Task<SetupState> RenameAsync(UnitOfWork work, RenameInstituteRequest request)
    {
        var institute = await work.LoadAsync<InstituteState>(InstituteState.StreamId);
        var (name, nameEn) = (request.Name.Trim(), request.NameEn.Trim());
        if (institute.State != new InstituteState(name, nameEn))
        {
            institute.Append(new InstituteNamed(name, nameEn));
            foreach (var each in await work.Session.LabsAsync())
            {
                await LabChanges.AmendAsync(work, each.Id, lab => (lab.Institute, lab.InstituteEn) = (name, nameEn));
            }
        }

        return Describe(institute.State);
    }

    private SetupState Describe(InstituteState? institute) =>
        new()
        {
            SetUp = institute is not null,
            Institute = institute?.Name ?? "",
            InstituteEn = institute?.NameEn ?? "",
            OutsideIssuer = provider.Issuer,
        };
}
