using System.Security.Claims;
using System.Security.Cryptography;
using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model;
using Gait.Model.Text;
using Microsoft.AspNetCore.Identity;

namespace Gait.Server.Pages.Access;

/// <summary>One person's login. Its stamp is drawn anew with each password, and a session lasts only while its stamp is stored.</summary>
internal sealed record Login(string Name, Role Role, string PasswordHash, string Stamp);

/// <summary>The stored logins. Every change is recorded, and one that is refused throws a <see cref="BadInputException"/>.</summary>
internal static class Logins
{
    public const int ShortestPassword = 12;
    public const int LongestName = 64;

    private const string StampClaim = "stamp";

    private static readonly PasswordHasher<string> Hasher = new();

    /// <summary>An unknown name is checked against this, so that the time of the answer does not tell which names exist.</summary>
    private static readonly Lazy<string> NobodysHash = new(() => Hasher.HashPassword("", Secrets.NewPassword()));

    public static bool Any(Session session) => session.Number("SELECT 1 FROM logins LIMIT 1") is not null;

    public static List<Login> All(Session session) =>
    [
        .. session.Read<(string Name, string Role, string Hash, string Stamp)>("SELECT name, role, password_hash, stamp FROM logins")
            .Select(row => new Login(row.Name, ParseRole(row.Role), row.Hash, row.Stamp))
            .OrderBy(login => login.Name, StringComparer.OrdinalIgnoreCase),
    ];

    /// <summary>Case does not count in a name, since a phone's keyboard changes it.</summary>
    public static Login? Find(Session session, string name) =>
        All(session).Find(login => login.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    public static Login Require(Session session, string name) =>
        Find(session, name) ?? throw new BadInputException($"There is no login named {Excerpt.Of(name)}.");

    /// <summary>Null unless both the name and the password are right.</summary>
    public static Login? Check(Session session, string name, string password)
    {
        Login? login = Find(session, name);
        return Hasher.VerifyHashedPassword("", login?.PasswordHash ?? NobodysHash.Value, password) == PasswordVerificationResult.Failed
            ? null
            : login;
    }

    public static ClaimsPrincipal AsVisitor(this Login login, string scheme) =>
        Visitor.Create(scheme, login.Name, login.Role, new Claim(StampClaim, login.Stamp));

    /// <summary>False for the holder of the link, and for a program with the shared password.</summary>
    public static bool HasLogin(this ClaimsPrincipal visitor) => visitor.FindFirst(StampClaim) is not null;

    /// <summary>Whether the visitor's login has been removed, or given another password, since they logged in.</summary>
    public static bool HasEnded(Session session, ClaimsPrincipal visitor) =>
        visitor.FindFirst(StampClaim) is { } stamp && session.Number("SELECT 1 FROM logins WHERE stamp = $1", stamp.Value) is null;

    public static Role ParseRole(string? word) =>
        Enum.GetValues<Role>().Cast<Role?>().FirstOrDefault(role => Wording.Word(role).Equals(word, StringComparison.OrdinalIgnoreCase))
        ?? throw new BadInputException($"{Excerpt.Of(word ?? "")} is no role. Choose coordinator or viewer.");

    /// <summary>Returns the name as it is stored. Brackets are kept for those who change things without a login.</summary>
    public static string CheckedName(string name) =>
        name.Trim() is { Length: > 0 and <= LongestName } trimmed && trimmed.All(c => char.IsLetterOrDigit(c) || " ._-+'@".Contains(c))
            ? trimmed
            : throw new BadInputException($"A login's name has 1 to {LongestName} letters, digits, spaces or any of . _ - + ' @");

    public static void Add(Session session, string who, string name, Role role, string password)
    {
        (name, string hash) = (CheckedName(name), HashOf(password));
        session.Audited(who, home: null, $"Added the login {name}, as a {Wording.Word(role)}.", () =>
        {
            session.Lock(nameof(Logins));
            return Find(session, name) is { } taken
                ? throw new BadInputException($"{taken.Name} has a login already.")
                : session.Execute("INSERT INTO logins VALUES ($1, $2, $3, $4)", name, Wording.Word(role), hash, NewStamp()) > 0;
        });
    }

    public static void SetPassword(Session session, string who, Login login, string password)
    {
        string hash = HashOf(password);
        session.Audited(who, home: null, $"Gave the login {login.Name} a new password.", () =>
            session.Execute("UPDATE logins SET password_hash = $2, stamp = $3 WHERE name = $1", login.Name, hash, NewStamp()) > 0);
    }

    public static void Remove(Session session, string who, Login login) => session.Audited(
        who, home: null, $"Removed the login {login.Name}.", () => session.Execute("DELETE FROM logins WHERE name = $1", login.Name) > 0);

    private static string NewStamp() => RandomNumberGenerator.GetHexString(32, lowercase: true);

    private static string HashOf(string password) => password.Length >= ShortestPassword
        ? Hasher.HashPassword("", password)
        : throw new BadInputException($"A password must have at least {ShortestPassword} characters.");
}
