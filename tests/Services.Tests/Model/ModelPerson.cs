using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Model;

/// <summary>What the model knows of someone who may be in several labs.</summary>
internal sealed class ModelPerson(string label, Person account, string password)
{
    public string Label => label;

    public string Id => account.Id;

    public string Login => account.Login;

    public string Name { get; set; } = account.Name;

    public string Password { get; set; } = password;

    public bool PasswordIsTemporary { get; set; }

    public bool Disabled { get; set; }

    /// <summary>The session of the last check, and whether it should still hold.</summary>
    public (CalibrationClient Client, bool Holds)? Session { get; set; }

    /// <summary>Each lab that they have ever been in.</summary>
    public List<ModelMember> Memberships { get; } = [];

    public ModelMember? In(TestLab lab) => Memberships.Find(member => member.Lab == lab);

    public ModelMember Join(TestLab lab)
    {
        if (In(lab) is null)
        {
            Memberships.Add(new(this, lab));
        }

        return In(lab)!;
    }

    public void EndSessions() => Session = Session is var (client, _) ? (client, false) : null;
}

internal sealed record ModelMember(ModelPerson Person, TestLab Lab)
{
    public SortedSet<Role> Roles { get; } = [];

    public SortedSet<string> Authorisations { get; } = new(StringComparer.Ordinal);

    public List<ModelKey> Keys { get; } = [];

    public int PasswordResets { get; set; }

    public void RevokeKeys() => Keys.ForEach(key => key.Revoked = true);
}

internal sealed record ModelKey(string Id, string Token, Role Role)
{
    public bool Revoked { get; set; }
}
