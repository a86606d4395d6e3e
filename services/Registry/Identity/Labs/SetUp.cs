using System.Security.Cryptography;
using System.Text;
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

/// <summary>Makes the institute, its first administrator and its first lab.</summary>
internal static class SetUp
{
    public static InstituteNamed Decide(SetUpRequest request, InstituteState? institute)
    {
        if (institute is not null)
        {
            throw Refuse.Precondition("", "already_set_up");
        }

        return new(request.Institute.Trim(), request.InstituteEn.Trim());
    }

    public static async Task<SetUpResponse> RunAsync(
        Journal journal,
        Passwords passwords,
        string setupCode,
        SetUpRequest request
    )
    {
        var typed = Encoding.UTF8.GetBytes(request.SetupCode.Trim().ToLowerInvariant());
        if (!CryptographicOperations.FixedTimeEquals(typed, Encoding.UTF8.GetBytes(setupCode)))
        {
            throw Refuse.Of(StatusCode.PermissionDenied, "setupCode", "setup_code_wrong");
        }

        var hash = await passwords.HashAsync(request.Password, request.Login, "password");
        var founder = new Actor { Id = UnitOfWork.NewId("per"), Name = request.Name.Trim() };
        return await journal.WriteAsync(Journal.Institute, founder, request, async work =>
        {
            await work.TakeTurnAsync();
            var institute = await work.LoadAsync<InstituteState>(InstituteState.StreamId);
            institute.Append(Decide(request, institute.State));

            var person = work.Start<PersonState>(founder.Id);
            person.Append(
                new PersonAdded(
                    PersonState.LoginOf(request.Login),
                    founder.Name,
                    request.Email,
                    "",
                    MustChangePassword: false
                ),
                new InstituteAdministratorSet(true)
            );
            Passwords.Store(work, person.Id, hash);

            var lab = new CreateLabRequest
            {
                Name = request.LabName,
                NameEn = request.LabNameEn,
                TimeZone = request.TimeZone,
                Specimen = request.Specimen,
            };
            return new SetUpResponse
            {
                Lab = await CreateLab.RunAsync(work, lab),
                Administrator = person.State!.ToMessage(),
            };
        });
    }
}
